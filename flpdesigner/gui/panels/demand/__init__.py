"""The tables of products, their routes and flows, and scenarios."""
