package chart

// Axis lays a run of rows or columns over a run of pixels. Lines that share a
// pixel are pooled into one bin.
type Axis struct {
	First, Count int
	Pixels       int
}

// FitAxis prefers a whole number of pixels per line, or of lines per pixel,
// unless that would leave much of the room empty.
func FitAxis(first, count, room int) Axis {
	room = max(room, 1)
	even := room / count * count
	if count > room {
		even = (count-1)/((count-1)/room+1) + 1
	}
	if 10*even < 7*room {
		even = room
	}
	return Axis{first, count, even}
}

// Bins returns the number of bins.
func (a Axis) Bins() int { return min(a.Count, a.Pixels) }

// Bin returns a line's bin, or -1 if it is out of view.
func (a Axis) Bin(line int) int {
	line -= a.First
	if line < 0 || line >= a.Count {
		return -1
	}
	return line * a.Bins() / a.Count
}

// Span returns a bin's pixels.
func (a Axis) Span(bin int) (from, to int) {
	return bin * a.Pixels / a.Bins(), (bin + 1) * a.Pixels / a.Bins()
}

// Middle returns the pixel at a line's centre.
func (a Axis) Middle(line int) int {
	from, to := a.Span(a.Bin(line))
	return (from + to - 1) / 2
}

// BinAt returns the bin under a pixel.
func (a Axis) BinAt(pixel int) int { return ((pixel+1)*a.Bins() - 1) / a.Pixels }

// LineAt returns the first line under a pixel.
func (a Axis) LineAt(pixel int) int {
	return a.First + (a.BinAt(pixel)*a.Count+a.Bins()-1)/a.Bins()
}

// LegendWidth is kept free right of the heatmap and of the bars under it.
const LegendWidth = 9

// leftMargin is kept free for the row factors and the marks.
const leftMargin = 2

// ColumnAxis puts each column at the same x in every pane of the same width.
func ColumnAxis(first, count, width int) (a Axis, left int) {
	room := width - leftMargin - LegendWidth
	if room < 8 {
		room = width - leftMargin
	}
	a = FitAxis(first, count, room)
	return a, leftMargin + max(room-a.Pixels, 0)/2
}
