"""Steps as they are stored: in a witness, and in a trace."""
