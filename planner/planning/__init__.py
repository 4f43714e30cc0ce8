"""Pure planning for one stock point. The nightly run and the backtest both call these functions."""
