"""The sales page. It only reads, and every figure on it comes from the pipeline."""
