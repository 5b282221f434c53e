"""A customer's order: how it is read, and its torque schedule."""
