"""Reads a customer's order into items and questions."""
