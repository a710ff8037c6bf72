package sparse

// BreadthFirst lists a graph's vertices by their distance from the first of their component, and returns the
// greatest distance. It returns nil if more than widest vertices ever wait their turn.
// neighbours may write its answer in room.
func BreadthFirst(vertices, widest int, neighbours func(v int32, room []int32) []int32) (order []int32, depth int) {
	order = make([]int32, 0, vertices)
	seen := make([]bool, vertices)
	const batch = 1024
	room, met := make([]int32, 0, 256), make([]int32, 0, 2*batch)
	for root := range seen {
		if seen[root] {
			continue
		}
		seen[root] = true
		at := len(order)
		order = append(order, int32(root))
		for distance := 0; at < len(order); distance++ {
			depth = max(depth, distance)
			for end := len(order); at < end; {
				if len(order)-at > widest {
					return nil, 0
				}
				// Gathering many lists before looking at any lets them come from memory together.
				for met = met[:0]; at < end && len(met) < batch; at++ {
					met = append(met, neighbours(order[at], room)...)
				}
				for _, u := range met {
					if !seen[u] {
						seen[u] = true
						order = append(order, u)
					}
				}
			}
		}
	}
	return order, depth
}
