"""Each subject's readers, responders, cards and announcers."""
