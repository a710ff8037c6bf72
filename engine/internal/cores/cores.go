// Package cores spreads loops over the machine's cores. Work is cut by its size
// alone, never by the number of cores, so results are the same on every machine.
package cores

import (
	"math/bits"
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

// job gives each worker its own run of the tasks. So a core meets the same part of every array
// in loop after loop, and finds it in its own cache: fetching it from another's is as slow as memory.
type job struct {
	task   func(k int)
	shares []share
	left   atomic.Int32
}

type share struct {
	next atomic.Int32
	end  int32
	_    [56]byte // fills the cache line
}

var (
	posted atomic.Pointer[job]   // the latest; its caller does whatever no helper takes
	awake  [MaxParts]atomic.Bool // by helper; worker 0 is the caller
)

// work does one worker's share, and then what is left of the others.
func (j *job) work(worker int) {
	done := int32(0)
	for turn := range j.shares {
		s := &j.shares[(worker+turn)%len(j.shares)]
		for s.next.Load() < s.end {
			if k := s.next.Add(1) - 1; k < s.end {
				j.task(int(k))
				done++
			}
		}
	}
	j.left.Add(-done)
}

func help(worker int) {
	defer awake[worker].Store(false)
	var last *job
	for idleSince := time.Now(); time.Since(idleSince) < linger; {
		if j := posted.Load(); j != nil && j != last {
			j.work(worker)
			last = j
			idleSince = time.Now()
		}
	}
}

// Count returns how many cores work. It may shape only work whose result does not depend on how it is cut.
func Count() int { return min(runtime.GOMAXPROCS(0), MaxParts) }

// Each runs task(0) … task(count-1), and returns when all have.
func Each(count int, task func(k int)) {
	if count == 1 {
		task(0)
		return
	}
	workers := min(count, Count())
	j := &job{task: task, shares: make([]share, workers)}
	j.left.Store(int32(count))
	for w := range j.shares {
		j.shares[w].next.Store(int32(count * w / workers))
		j.shares[w].end = int32(count * (w + 1) / workers)
	}
	posted.Store(j)
	for w := 1; w < workers; w++ {
		if !awake[w].Load() && awake[w].CompareAndSwap(false, true) {
			go help(w)
		}
	}
	j.work(0)
	for spins := 1; j.left.Load() > 0; spins++ {
		if spins%4096 == 0 {
			runtime.Gosched()
		}
	}
	posted.CompareAndSwap(j, nil)
}

// parts is a power of two, which most machines share out evenly.
func parts(n int) int { return min(MaxParts, 1<<bits.Len(uint(n/minRange/2))) }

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

// Both runs two tasks at once.
func Both(first, second func()) {
	tasks := [...]func(){first, second}
	Each(len(tasks), func(k int) { tasks[k]() })
}
