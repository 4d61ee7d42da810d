"""The Slack adapter. The SDK is slow to import, so only the modules that call it load it."""
