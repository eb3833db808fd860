"""S.A. Agulhas II in simulated level ice, and how far the model's constants move her safety."""
