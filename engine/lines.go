package engine

import (
	"fmt"
	"math"
	"slices"
)

// lines maps the rows or columns that are on to the caller's numbering.
type lines struct {
	index []int32
	count int // on or off

	// The inverse of index, with -1 for a line that is off. It is nil while index ascends.
	place []int32
}

func linesOn(targets []float64) lines {
	index := make([]int32, 0, len(targets))
	for k, target := range targets {
		if target != 0 {
			index = append(index, int32(k))
		}
	}
	return lines{index: index, count: len(targets)}
}

// all reports whether the two numberings are the same.
func (l lines) all() bool { return len(l.index) == l.count && l.place == nil }

// reordered puts line order[k] in place k. A nil order changes nothing.
func (l lines) reordered(order []int32) lines {
	if order == nil {
		return l
	}
	moved := lines{make([]int32, len(order)), l.count, slices.Repeat([]int32{-1}, l.count)}
	for k, old := range order {
		moved.index[k] = l.index[old]
		moved.place[l.index[old]] = int32(k)
	}
	return moved
}

// find translates a line from the caller's numbering.
func (l lines) find(line int) (k int, on bool) {
	switch {
	case l.all():
		return line, true
	case l.place != nil:
		return int(l.place[line]), l.place[line] >= 0
	}
	return slices.BinarySearch(l.index, int32(line))
}

// pick copies the values of the lines that are on.
func (l lines) pick(values []float64) []float64 {
	if l.all() {
		return slices.Clone(values[:l.count])
	}
	picked := make([]float64, len(l.index))
	for k, at := range l.index {
		picked[k] = values[at]
	}
	return picked
}

// pickLogs is pick for log factors from outside, which it checks. Nil means zeros.
func (l lines) pickLogs(side string, logs []float64) ([]float64, error) {
	if logs == nil {
		return make([]float64, len(l.index)), nil
	}
	if len(logs) != l.count {
		return nil, fmt.Errorf("%d log factors for %d %ss", len(logs), l.count, side)
	}
	for _, at := range l.index {
		if math.IsNaN(logs[at]) || math.IsInf(logs[at], 0) {
			return nil, fmt.Errorf("%s %d has the log factor %g", side, at, logs[at])
		}
	}
	return l.pick(logs), nil
}

// spread copies values to the caller's numbering, with off for the other lines.
func (l lines) spread(values []float64, off float64) []float64 {
	if values == nil || l.all() {
		return slices.Clone(values)
	}
	return l.handOver(values, off)
}

// handOver is spread for values that nothing else uses, so they may need no copy.
func (l lines) handOver(values []float64, off float64) []float64 {
	if l.all() {
		return values
	}
	spread := slices.Repeat([]float64{off}, l.count)
	for k, at := range l.index {
		spread[at] = values[k]
	}
	return spread
}

// number translates a list of lines to the caller's numbering.
func (l lines) number(list []int32) []int {
	if list == nil {
		return nil
	}
	numbers := make([]int, len(list))
	for k, line := range list {
		numbers[k] = int(l.index[line])
	}
	if l.place != nil {
		slices.Sort(numbers)
	}
	return numbers
}

func (l lines) spreadBlocks(block []int32) []int32 {
	if l.all() {
		return block
	}
	spread := slices.Repeat([]int32{-1}, l.count)
	for k, at := range l.index {
		spread[at] = block[k]
	}
	return spread
}
