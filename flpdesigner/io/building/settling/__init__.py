"""Settles what each face and opening of a storey is, from the proposals and the marks."""
