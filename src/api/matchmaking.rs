//! Ranking offers against a request, and saying what is missing or in conflict.
