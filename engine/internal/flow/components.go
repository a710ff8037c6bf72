package flow

import "math"

// Components finds the strong components of a directed graph by Tarjan's
// method, and numbers them so that no arc leads to a lower number. The arcs
// from v lead to offset+heads[k].
func Components(n int, arcs func(v int32) (heads []int32, offset int32)) (count int, component []int32) {
	const finished = math.MaxInt32
	type visit struct{ vertex, next, low int32 }
	var path []visit
	var open []int32
	order := make([]int32, n) // 0 until visited
	component = make([]int32, n)
	clock := int32(0)
	enter := func(v int32) {
		clock++
		order[v] = clock
		open = append(open, v)
		path = append(path, visit{vertex: v, low: clock})
	}

	// Starting from the back leaves unrelated components in their given order.
	for root := int32(n) - 1; root >= 0; root-- {
		if order[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			heads, offset := arcs(top.vertex)
			k := int(top.next)
			low := top.low
			for ; k < len(heads) && order[offset+heads[k]] != 0; k++ {
				low = min(low, order[offset+heads[k]])
			}
			if k < len(heads) {
				top.next = int32(k + 1)
				top.low = low
				enter(offset + heads[k])
				continue
			}
			v := top.vertex
			path = path[:len(path)-1]
			if low < order[v] {
				path[len(path)-1].low = min(path[len(path)-1].low, low)
				continue
			}
			for u := int32(-1); u != v; open = open[:len(open)-1] {
				u = open[len(open)-1]
				order[u] = finished
				component[u] = int32(count)
			}
			count++
		}
	}
	for v := range component {
		component[v] = int32(count) - 1 - component[v]
	}
	return count, component
}
