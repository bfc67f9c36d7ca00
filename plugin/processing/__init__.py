"""The toolbox algorithms. The toolbar runs them too, so there is one path for each job."""
