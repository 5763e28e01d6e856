"""How users write things: codes and levels, age bands, and formulas. Free of heavy imports."""
