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
}

func linesOn(targets []float64) lines {
	index := make([]int32, 0, len(targets))
	for k, target := range targets {
		if target != 0 {
			index = append(index, int32(k))
		}
	}
	return lines{index, len(targets)}
}

func (l lines) all() bool { return len(l.index) == l.count }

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
