package market

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/formats/table"
)

// header is what the banner and the size line of a Matrix Market file declare.
type header struct {
	vector, array bool
	parts         int // numbers in a value: 0 for a pattern, 2 if complex
	symmetry      table.Symmetry
	rows, cols    int
	entries       int
	zeroBased     bool // found out from the entries
	line          int  // of the size line
}

func readHeader(in *bufio.Reader) (*header, error) {
	h := &header{}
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
func (h *header) nextLine(in *bufio.Reader, skip, wanted string) (string, error) {
	for {
		raw, err := source.ReadLine(in)
		if errors.Is(err, io.EOF) {
			return "", errors.New("the file ends before the " + wanted)
		}
		h.line++
		line := strings.TrimSpace(string(raw))
		if err != nil || line != "" && !strings.HasPrefix(line, skip) {
			return line, err
		}
	}
}

func (h *header) parseBanner(words []string) error {
	if len(words) != 5 || strings.TrimLeft(words[0], "%") != "matrixmarket" {
		return errors.New(`expected a banner such as "%%MatrixMarket matrix coordinate real general"`)
	}
	var errs []error
	choose := func(word, what string, names ...string) int {
		i := slices.Index(names, word)
		if i < 0 {
			errs = append(errs, message.Errorf("the %s %s is not one of %s",
				what, message.Quote(word), strings.Join(names, ", ")))
		}
		return i
	}
	h.vector = choose(words[1], "object", "matrix", "vector") == 1
	h.array = choose(words[2], "format", "coordinate", "array") == 1
	h.parts = choose(words[3], "field", "pattern", "real", "complex", "integer", "double", "unsigned-integer")
	if h.parts > 2 {
		h.parts = 1
	}
	h.symmetry = table.Symmetry(choose(words[4], "symmetry", "general", "symmetric", "skew-symmetric", "hermitian"))
	switch {
	case errs != nil:
		return errs[0]
	case h.vector && h.symmetry != table.General:
		return errors.New("a vector cannot be " + words[4])
	case h.array && h.parts == 0:
		return errors.New("an array cannot be a pattern")
	}
	return nil
}

func (h *header) parseSize(line string) error {
	h.cols = 1
	names := []string{"rows"}
	sizes := []*int{&h.rows}
	if !h.vector {
		names = append(names, "columns")
		sizes = append(sizes, &h.cols)
	}
	if !h.array {
		names = append(names, "entries")
		sizes = append(sizes, &h.entries)
	}
	words := strings.Fields(line)
	if len(words) != len(sizes) {
		return message.Errorf("expected the numbers of %s, found %s", strings.Join(names, ", "), message.Quote(line))
	}
	for i, word := range words {
		n, err := strconv.Atoi(word)
		if err != nil || n < 0 {
			return message.Errorf("%s cannot be the number of %s", message.Quote(word), names[i])
		}
		*sizes[i] = n
	}
	return h.checkSize()
}

func (h *header) checkSize() error {
	if h.symmetry != table.General && h.rows != h.cols {
		return message.Errorf("a matrix with a symmetry must be square, not %d by %d", h.rows, h.cols)
	}
	if !h.array {
		return table.CheckSparseSize(h.rows, h.cols, h.entries)
	}
	switch h.symmetry {
	case table.General:
		h.entries = h.rows * h.cols
	case table.SkewSymmetric:
		h.entries = h.rows * (h.rows - 1) / 2
	default:
		h.entries = h.rows * (h.rows + 1) / 2
	}
	return table.CheckDenseSize(h.rows, h.cols)
}
