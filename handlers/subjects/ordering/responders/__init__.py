"""What is asked before a command about a request or offer, and what is replied after it."""
