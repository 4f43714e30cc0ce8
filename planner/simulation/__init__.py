"""Planning without a database: backtests, generated demand and the study."""
