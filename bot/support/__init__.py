"""What every layer of the bot may use: settings, logs, metrics, and helpers for tasks and networks."""
