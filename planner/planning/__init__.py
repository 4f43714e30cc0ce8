"""Pure planning for a group of stock points. The nightly run and the backtest both call these functions."""
