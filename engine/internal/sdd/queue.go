package sdd

import "slices"

// degreeQueue hands out a vertex of least degree in constant time.
type degreeQueue struct {
	nodes  []queueNode
	head   []int32 // of each bucket
	lowest int32
}

type queueNode struct{ degree, previous, next int32 }

// Degrees above this share a bucket: by then the order no longer matters.
const topBucket = 1023

func newDegreeQueue(degree []int32) *degreeQueue {
	q := &degreeQueue{nodes: make([]queueNode, len(degree)), head: slices.Repeat([]int32{-1}, topBucket+1)}
	for v, d := range slices.Backward(degree) {
		q.nodes[v].degree = d
		q.link(int32(v))
	}
	return q
}

func (q *degreeQueue) pop() int32 {
	for q.head[q.lowest] < 0 {
		q.lowest++
	}
	v := q.head[q.lowest]
	q.unlink(v)
	return v
}

func (q *degreeQueue) change(v, by int32) {
	q.unlink(v)
	q.nodes[v].degree += by
	q.link(v)
}

func (q *degreeQueue) link(v int32) {
	node := &q.nodes[v]
	bucket := min(node.degree, topBucket)
	node.previous, node.next = -1, q.head[bucket]
	if node.next >= 0 {
		q.nodes[node.next].previous = v
	}
	q.head[bucket] = v
	q.lowest = min(q.lowest, bucket)
}

func (q *degreeQueue) unlink(v int32) {
	node := q.nodes[v]
	if node.previous >= 0 {
		q.nodes[node.previous].next = node.next
	} else {
		q.head[min(node.degree, topBucket)] = node.next
	}
	if node.next >= 0 {
		q.nodes[node.next].previous = node.previous
	}
}
