# Served when no config file is given. Every figure here is made up, apart from the paper's.
parameter_sets:
  # The example in Riseth's paper, in its dimensionless units.
  paper:
    demand: {kind: linear, q1: 1.5, q2: 1}
    horizon: 1
    initial_stock: 1
    disposal_cost: 0.5
    volatility: 0.1

  # 1,000 coats over 12 weeks. A jobber pays 4 for each one that is left.
  coat:
    demand: {kind: exponential, q1: 550, q2: 0.0625}
    horizon: 12
    initial_stock: 1000
    disposal_cost: -4
    volatility: 0.1
    min_price: 22
    max_price: 40

  # The same coats as a shop sells them: weekly reviews, and prices that only go down.
  clearance:
    demand: {kind: exponential, q1: 550, q2: 0.0625}
    horizon: 12
    initial_stock: 1000
    volatility: 0.1
    sales_noise: 0.2
    initial_uncertainty: 0.3
    review_every: 1
    rules:
      ladder: [40, 36, 32, 28, 24, 20, 16, 12]
      markdown_only: true
