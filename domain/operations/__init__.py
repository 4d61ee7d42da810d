"""Changes that several subjects make, such as ending an assignment."""
