package views

// axis lays a run of rows or columns over a run of pixels. Lines that share a
// pixel are pooled into one bin.
type axis struct {
	first, count int
	pixels       int
}

// fitAxis prefers a whole number of pixels per line, or of lines per pixel,
// unless that would leave much of the room empty.
func fitAxis(first, count, room int) axis {
	room = max(room, 1)
	even := room / count * count
	if count > room {
		even = (count-1)/((count-1)/room+1) + 1
	}
	if 10*even < 7*room {
		even = room
	}
	return axis{first, count, even}
}

func (a axis) bins() int { return min(a.count, a.pixels) }

// bin returns a line's bin, or -1 if it is out of view.
func (a axis) bin(line int) int {
	if line -= a.first; line < 0 || line >= a.count {
		return -1
	}
	return line * a.bins() / a.count
}

// span returns a bin's pixels.
func (a axis) span(bin int) (from, to int) {
	return bin * a.pixels / a.bins(), (bin + 1) * a.pixels / a.bins()
}

// middle returns the pixel at a line's centre.
func (a axis) middle(line int) int {
	from, to := a.span(a.bin(line))
	return (from + to - 1) / 2
}

func (a axis) binAt(pixel int) int { return ((pixel+1)*a.bins() - 1) / a.pixels }

// lineAt returns the first line under a pixel.
func (a axis) lineAt(pixel int) int {
	return a.first + (a.binAt(pixel)*a.count+a.bins()-1)/a.bins()
}

// legendWidth is kept free right of the heatmap and of the bars under it.
const legendWidth = 9

// columnAxis puts each column at the same x in every pane of the same width.
func columnAxis(first, count, width int) (a axis, left int) {
	room := width - 1 - legendWidth
	if room < 8 {
		room = width - 1
	}
	a = fitAxis(first, count, room)
	return a, 1 + max(room-a.pixels, 0)/2
}
