package sdd

import "slices"

// node is what an elimination knows of a vertex.
type node struct {
	degree         int32
	place          int32 // in the star at hand, if the vertex is in it
	previous, next int32 // in its bucket
}

// Degrees above this share a bucket: by then the order no longer matters.
const topBucket = 127

// degreeQueue hands out a vertex of least degree in constant time. Each bucket is a ring
// through a node of its own, so no link needs a test. A vertex that is in no queue is a ring by itself.
type degreeQueue struct {
	nodes  []node
	heads  int32 // the node of bucket 0; the others follow it
	lowest int32
}

func newDegreeQueue(nodes []node, heads int32, vertices []int32) degreeQueue {
	q := degreeQueue{nodes: nodes, heads: heads}
	for _, v := range slices.Backward(vertices) {
		q.link(v)
	}
	return q
}

func (q *degreeQueue) pop() int32 {
	for q.nodes[q.heads+q.lowest].next == q.heads+q.lowest {
		q.lowest++
	}
	v := q.nodes[q.heads+q.lowest].next
	q.unlink(v)
	return v
}

// update follows a change of v's degree.
func (q *degreeQueue) update(v int32) {
	if q.nodes[v].next != v {
		q.unlink(v)
		q.link(v)
	}
}

func (q *degreeQueue) link(v int32) {
	n := &q.nodes[v]
	bucket := min(n.degree, topBucket)
	n.previous = q.heads + bucket
	n.next = q.nodes[n.previous].next
	q.nodes[n.next].previous = v
	q.nodes[n.previous].next = v
	q.lowest = min(q.lowest, bucket)
}

func (q *degreeQueue) unlink(v int32) {
	n := q.nodes[v]
	q.nodes[n.previous].next = n.next
	q.nodes[n.next].previous = n.previous
}
