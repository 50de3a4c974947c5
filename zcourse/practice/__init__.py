"""Exercise kinds, variants, checking, and naming the mistake."""
