"""Files of objective vectors, as optimisers and spreadsheets write them."""

from tcdcheck.pointfiles.reading import PointFile, PointSet, read_points

__all__ = ["PointFile", "PointSet", "read_points"]
