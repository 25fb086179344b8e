"""Evidence on the runtime theorems. The one proof is in `proofs/`."""
