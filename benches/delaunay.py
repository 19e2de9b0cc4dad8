"""Print the edges of a Delaunay graph as JSON, given its number of points and a seed."""

import json
import random
import sys
from itertools import combinations

from scipy.spatial import Delaunay

if __name__ == "__main__":
    count, draw = int(sys.argv[1]), random.Random(int(sys.argv[2]))
    triangles = Delaunay([(draw.random(), draw.random()) for _ in range(count)]).simplices
    edges = {edge for own in triangles.tolist() for edge in combinations(sorted(own), 2)}
    print(json.dumps({"edges": sorted(edges)}))
