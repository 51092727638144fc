"""Travel as an OSRM server measures it. Private."""
