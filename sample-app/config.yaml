# Settings that are the same wherever the sample app runs. Variables win over them.
database:
  name: shop

orders:
  currencies: [EUR, USD]
