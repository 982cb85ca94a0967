//! Ranking offers for a request.
