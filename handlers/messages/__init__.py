"""What comes in and what is sent, in forms that no platform owns."""
