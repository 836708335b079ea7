"""Reading and checking settings, and the study that they describe."""
