# A config as 0.2.0 read it. Never edit this folder: add one for a release with a new format.
parameter_sets:
  coat: &coat
    demand: {kind: exponential, q1: 550, q2: 0.0625}
    horizon: 12
    initial_stock: 1000
    volatility: 0.1
    sales_noise: 0.2
    initial_uncertainty: 0.3
    review_every: 1
    rules: {ladder: [40, 36, 32, 28, 24], markdown_only: true}
  scarf:
    <<: *coat
    demand: {kind: linear, reference_price: 15, reference_demand: 9, elasticity: -2}
    initial_stock: 40
    disposal_cost: -1
    min_price: 5
    max_price: 20
    seasonality: [1, 2, 0.5]
    whole_units: true
    review_every: 3
    prices_seen: {min: 10, max: 20}
    risk: {utility: exponential, aversion: 0.001}
    dynamics: {drift: -0.02, mean_reversion: 0.1}
    rules:
      ladder: {list_price: 20, percent_off: [0, 20, 50], endings: [0.99]}
      max_changes: 2
      min_hold: 2
      min_step: 0.1
      max_step: 0.6
      change_cost: 1
      frozen: [1]
      target_sell_through: {share: 0.9, penalty: 2}
  jacket:
    <<: *coat
    demand: {kind: exponential, q1: 33, q2: 0.0625}
    initial_stock: 60
    members: {shares: {S: 0.25, M: 0.5, L: 0.25}, spread: 0.3}
