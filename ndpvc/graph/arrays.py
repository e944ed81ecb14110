"""The three kinds of array that strategies see."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
"""A NumPy array of floats."""
Indices = NDArray[np.int64]
"""A NumPy array of the numbers of nodes, edges or variables."""
Mask = NDArray[np.bool_]
"""A NumPy array of truth values, usually one for each edge."""
