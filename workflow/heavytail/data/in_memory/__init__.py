"""Reading the objects of other libraries: graphs, matrices, frames and mappings."""
