"""What the words of loose wording mean. Each table gives a tag its phrases, and a phrase may have several."""
