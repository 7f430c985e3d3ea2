"""From a product's terms and counts to its price, in dates and money. No database and no clock."""
