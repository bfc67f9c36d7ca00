"""Window + cut → polygons, edges or increments. Needs numpy alone."""
