"""The models, each written as its formula."""
