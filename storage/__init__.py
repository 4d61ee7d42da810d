"""What is kept on disk: the database, plan folders and presets."""
