"""Evidence on the runtime theorems. None of it is a proof."""
