"""The directed cut (§6.1)."""
