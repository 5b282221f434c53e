"""An order's torque schedule: what it says, and how each format draws it."""
