"""From a notice to a message on someone's phone, and back as a fact."""
