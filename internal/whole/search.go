package whole

import "slices"

// search finds paths that go from a row by a cell that is down, and from a column by one that is up.
// Flipping such a path mends its two ends and changes no other sum.
type search struct {
	*network
	cellsOf groups
}

// across returns the line that a path can reach from this one by cell k, if any.
func (s *search) across(line, k int32) (next int32, ok bool) {
	c := &s.cells[k]
	return c.row + c.col - line, c.up != (line == c.row)
}

// distances counts the steps to each line from the nearest row that is short. It is -1 out of reach.
func (s *search) distances() []int32 {
	distance := slices.Repeat([]int32{-1}, len(s.need))
	var reached []int32
	for row := range int32(s.rows) {
		if s.need[row] > 0 {
			distance[row] = 0
			reached = append(reached, row)
		}
	}
	for at := 0; at < len(reached) && len(reached) < len(distance); at++ {
		line := reached[at]
		for _, k := range s.cellsOf.of(line) {
			if next, ok := s.across(line, k); ok && distance[next] < 0 {
				distance[next] = distance[line] + 1
				reached = append(reached, next)
			}
		}
	}
	return distance
}

// augment is a phase of Dinitz's method: it flips shortest paths to columns that are short until none is left.
func (s *search) augment() (flipped bool) {
	distance := s.distances()
	tried := make([]int, len(s.need))
	cellAt := func(line int32) int32 { return s.cellsOf.of(line)[tried[line]] }
	for row := range int32(s.rows) {
		for path := []int32{row}; len(path) > 0 && s.need[row] > 0; {
			switch line := path[len(path)-1]; {
			case int(line) >= s.rows && s.need[line] > 0:
				for _, passed := range path[:len(path)-1] {
					s.cells[cellAt(passed)].up = int(passed) < s.rows
				}
				s.need[row]--
				s.need[line]--
				flipped = true
				path = path[:1]
			case tried[line] == len(s.cellsOf.of(line)):
				distance[line] = -1
				path = path[:len(path)-1]
			default:
				if next, ok := s.across(line, cellAt(line)); ok && distance[next] == distance[line]+1 {
					path = append(path, next)
				} else {
					tried[line]++
				}
			}
		}
	}
	return flipped
}

// groups is a counting sort.
type groups struct{ start, items []int32 }

func group(count int, list func(add func(key, item int32))) groups {
	start := make([]int32, count+2)
	list(func(key, _ int32) { start[key+2]++ })
	for k := 2; k < len(start); k++ {
		start[k] += start[k-1]
	}
	items := make([]int32, start[count+1])
	list(func(key, item int32) {
		items[start[key+1]] = item
		start[key+1]++
	})
	return groups{start, items}
}

func (g groups) of(key int32) []int32 { return g.items[g.start[key]:g.start[key+1]] }
