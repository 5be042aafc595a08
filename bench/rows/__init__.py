"""Each row is a generator of figures. `__main__.py` lists them."""
