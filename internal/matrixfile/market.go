package matrixfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// marketHeader is what the banner and the size line of a Matrix Market file declare.
type marketHeader struct {
	vector, array bool
	parts         int // numbers in a value: 0 for a pattern, 2 if complex
	symmetry      symmetry
	rows, cols    int
	entries       int
	line          int // of the size line
}

func (r *reader) readMarket(s *source) (*Table, error) {
	h, err := readMarketHeader(s.Reader)
	if err != nil {
		return nil, atLine(max(h.line, 1), err)
	}
	if s.size > 0 && int64(h.entries) > s.size {
		return nil, atLine(h.line, fmt.Errorf("%d entries are declared, but the file has only %d bytes", h.entries, s.size))
	}
	batches, err := r.readMarketBody(s, h)
	if err != nil {
		return nil, err
	}
	if h.array {
		return h.fill(batches), nil
	}
	t := &Table{Rows: h.rows, Cols: h.cols}
	return t, r.assemble(t, batches, h.symmetry)
}

func readMarketHeader(in *bufio.Reader) (*marketHeader, error) {
	h := &marketHeader{}
	banner, err := h.nextLine(in, "`", "banner")
	if err != nil {
		return h, err
	}
	if err := h.parseBanner(strings.Fields(strings.ToLower(banner))); err != nil {
		return h, err
	}
	size, err := h.nextLine(in, "%", "size line")
	if err != nil {
		return h, err
	}
	return h, h.parseSize(size)
}

// nextLine returns the next line that is neither blank nor starts with skip.
func (h *marketHeader) nextLine(in *bufio.Reader, skip, wanted string) (string, error) {
	for {
		raw, err := readLine(in)
		if errors.Is(err, io.EOF) {
			return "", errors.New("the file ends before the " + wanted)
		}
		h.line++
		if line := strings.TrimSpace(string(raw)); err != nil || line != "" && !strings.HasPrefix(line, skip) {
			return line, err
		}
	}
}

func (h *marketHeader) parseBanner(words []string) error {
	if len(words) != 5 || strings.TrimLeft(words[0], "%") != "matrixmarket" {
		return errors.New(`expected a banner such as "%%MatrixMarket matrix coordinate real general"`)
	}
	var errs []error
	choose := func(word, what string, names ...string) int {
		i := slices.Index(names, word)
		if i < 0 {
			errs = append(errs, fmt.Errorf("the %s %s is not one of %s", what, quote(word), strings.Join(names, ", ")))
		}
		return i
	}
	h.vector = choose(words[1], "object", "matrix", "vector") == 1
	h.array = choose(words[2], "format", "coordinate", "array") == 1
	h.parts = choose(words[3], "field", "pattern", "real", "complex", "integer", "double", "unsigned-integer")
	if h.parts > 2 {
		h.parts = 1
	}
	h.symmetry = symmetry(choose(words[4], "symmetry", "general", "symmetric", "skew-symmetric", "hermitian"))
	switch {
	case errs != nil:
		return errs[0]
	case h.vector && h.symmetry != general:
		return errors.New("a vector cannot be " + words[4])
	case h.array && h.parts == 0:
		return errors.New("an array cannot be a pattern")
	}
	return nil
}

func (h *marketHeader) parseSize(line string) error {
	h.cols = 1
	names, sizes := []string{"rows"}, []*int{&h.rows}
	if !h.vector {
		names, sizes = append(names, "columns"), append(sizes, &h.cols)
	}
	if !h.array {
		names, sizes = append(names, "entries"), append(sizes, &h.entries)
	}
	words := strings.Fields(line)
	if len(words) != len(sizes) {
		return fmt.Errorf("expected the numbers of %s, found %s", strings.Join(names, ", "), quote(line))
	}
	for i, word := range words {
		n, err := strconv.Atoi(word)
		if err != nil || n < 0 {
			return fmt.Errorf("%s cannot be the number of %s", quote(word), names[i])
		}
		*sizes[i] = n
	}
	return h.checkSize()
}

func (h *marketHeader) checkSize() error {
	if h.symmetry != general && h.rows != h.cols {
		return fmt.Errorf("a matrix with a symmetry must be square, not %d by %d", h.rows, h.cols)
	}
	if !h.array {
		return checkSparseSize(h.rows, h.cols, h.entries)
	}
	switch h.symmetry {
	case general:
		h.entries = h.rows * h.cols
	case skewSymmetric:
		h.entries = h.rows * (h.rows - 1) / 2
	default:
		h.entries = h.rows * (h.rows + 1) / 2
	}
	return checkDenseSize(h.rows, h.cols)
}

// fill places the values of an array, which come column by column.
func (h *marketHeader) fill(batches []*batch) *Table {
	t := newDense(h.rows, h.cols, h.parts == 2)
	i, j := h.firstRow(0), 0
	for _, b := range batches {
		for k := range b.re {
			t.set(i*h.cols+j, b.value(k))
			if h.symmetry != general && i != j {
				t.set(j*h.cols+i, h.symmetry.image(b.value(k)))
			}
			if i++; i == h.rows {
				j++
				i = h.firstRow(j)
			}
		}
	}
	return t
}

func (h *marketHeader) firstRow(col int) int {
	switch h.symmetry {
	case general:
		return 0
	case skewSymmetric:
		return col + 1
	default:
		return col
	}
}
