"""Says what a legal answer is, and checks a certificate for one. It has no search and no clock."""
