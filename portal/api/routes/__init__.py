"""The operations of the API, a module per topic. They only call the portal's own."""
