// Package cores spreads loops over the machine's cores. Work is cut by its size
// alone, never by the number of cores, so results are the same on every machine.
package cores

import (
	"runtime"
	"slices"
	"sync/atomic"
	"time"
)

// MaxParts is the most pieces that any loop is cut into.
const MaxParts = 16

const (
	minRange = 1 << 12 // elements; below this, handing work over costs more than it saves

	// A solver alternates short parallel loops with shorter serial ones, and waking
	// a thread can take as long as either. So a helper stays awake for the next.
	linger = 300 * time.Microsecond
)

type job struct {
	task       func(k int)
	count      int32
	next, done atomic.Int32
}

var (
	posted  atomic.Pointer[job] // the latest; its caller does whatever no helper takes
	helpers atomic.Int32
)

func (j *job) open() bool { return j != nil && j.next.Load() < j.count }

func (j *job) work() {
	for k := j.next.Add(1) - 1; k < j.count; k = j.next.Add(1) - 1 {
		j.task(int(k))
		j.done.Add(1)
	}
}

func help() {
	defer helpers.Add(-1)
	for idleSince := time.Now(); time.Since(idleSince) < linger; {
		if j := posted.Load(); j.open() {
			j.work()
			idleSince = time.Now()
		}
	}
}

// Each runs task(0) … task(count-1), and returns when all have.
func Each(count int, task func(k int)) {
	if count == 1 {
		task(0)
		return
	}
	j := &job{task: task, count: int32(count)}
	posted.Store(j)
	for int(helpers.Load()) < min(count, runtime.GOMAXPROCS(0))-1 {
		helpers.Add(1)
		go help()
	}
	j.work()
	posted.CompareAndSwap(j, nil)
	for spins := 1; j.done.Load() < j.count; spins++ {
		if spins%4096 == 0 {
			runtime.Gosched()
		}
	}
}

func parts(n int) int { return max(1, min(MaxParts, n/minRange)) }

// Ranges covers 0…n-1 with disjoint calls of task.
func Ranges(n int, task func(from, to int)) {
	if count := parts(n); count > 1 {
		Each(count, func(k int) { task(n*k/count, n*(k+1)/count) })
		return
	}
	task(0, n)
}

// Sum is Ranges for tasks whose results add up.
func Sum(n int, task func(from, to int) float64) (total float64) {
	if parts(n) == 1 {
		return task(0, n)
	}
	for _, part := range results(n, task) {
		total += part
	}
	return total
}

// Max is Ranges for tasks of which the largest result counts, or else 0.
func Max(n int, task func(from, to int) float64) (top float64) {
	if parts(n) == 1 {
		return max(task(0, n), 0)
	}
	for _, part := range results(n, task) {
		top = max(top, part)
	}
	return top
}

// All is Ranges for tasks that must all report true.
func All(n int, task func(from, to int) bool) bool {
	if parts(n) == 1 {
		return task(0, n)
	}
	return !slices.Contains(results(n, task), false)
}

func results[T float64 | bool](n int, task func(from, to int) T) []T {
	all := make([]T, parts(n))
	Each(len(all), func(k int) { all[k] = task(n*k/len(all), n*(k+1)/len(all)) })
	return all
}
