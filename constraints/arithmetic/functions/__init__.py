"""Results that are functions of one or two variables: products, lines and tariffs."""
