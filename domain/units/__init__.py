"""Where units are, what condition they are in, and who staffs them."""
