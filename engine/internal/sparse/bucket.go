package sparse

// Buckets holds the numbers below some count, sorted by a key.
type Buckets struct{ start, items []int32 }

// Bucket sorts 0…count-1 by their keys, which lie below keys. Those with one key stay in order.
func Bucket(keys, count int, key func(item int) int32) Buckets {
	return BucketAs(keys, count, key, func(item int) int32 { return int32(item) })
}

// BucketAs keeps a name in place of each item, and asks for the names in order.
func BucketAs(keys, count int, key, name func(item int) int32) Buckets {
	b := Buckets{make([]int32, keys+2), make([]int32, count)}
	for item := range count {
		b.start[key(item)+2]++
	}
	for k := 2; k < len(b.start); k++ {
		b.start[k] += b.start[k-1]
	}
	for item := range count {
		next := &b.start[key(item)+1]
		b.items[*next] = name(item)
		*next++
	}
	return b
}

// Of returns the items with a key.
func (b Buckets) Of(key int) []int32 { return b.items[b.start[key]:b.start[key+1]] }
