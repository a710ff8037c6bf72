package sparse

// BreadthFirst lists a graph's vertices by their distance from the first of their component, and returns the
// greatest distance. It returns nil if more than widest vertices ever wait their turn.
// neighbours may write its answer in room.
func BreadthFirst(vertices, widest int, neighbours func(v int32, room []int32) []int32) (order []int32, depth int) {
	order = make([]int32, 0, vertices)
	seen := make([]bool, vertices)
	room := make([]int32, 0, 256)
	for root := range seen {
		if seen[root] {
			continue
		}
		seen[root] = true
		at := len(order)
		order = append(order, int32(root))
		for distance := 0; at < len(order); distance++ {
			depth = max(depth, distance)
			for end := len(order); at < end; at++ {
				if len(order)-at > widest {
					return nil, 0
				}
				for _, u := range neighbours(order[at], room) {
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
