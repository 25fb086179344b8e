"""What every stored format shares."""
