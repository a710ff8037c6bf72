package source

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"

	"github.com/matscale/matscale/internal/formats/message"
)

func (s *Source) unpack(packed *meter) error {
	head, err := s.First(10)
	switch {
	case err != nil:
		return err
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		r, err := gzip.NewReader(s.Reader)
		if err != nil {
			return message.Errorf("cannot unpack it: %w", err)
		}
		r.Multistream(false)
		s.filter(&unpacker{r: &members{gzip: r, packed: s.Reader}, packed: packed})
	case bytes.HasPrefix(head, []byte("BZh")) && bytes.HasSuffix(head, []byte("1AY&SY")):
		s.filter(&unpacker{r: bzip2.NewReader(s.Reader), packed: packed})
	default:
		return nil
	}
	s.unpacked = true
	return nil
}

// members joins the members of a gzip file, and passes over the zeros that pad one to a block.
type members struct {
	gzip   *gzip.Reader
	packed *bufio.Reader
}

func (m *members) Read(p []byte) (int, error) {
	for {
		n, err := m.gzip.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		if err := m.next(); err != nil || n > 0 {
			return n, err
		}
	}
}

func (m *members) next() error {
	for {
		c, err := m.packed.ReadByte()
		if err != nil {
			return err
		}
		if c != 0 {
			break
		}
	}
	_ = m.packed.UnreadByte() // it cannot fail after ReadByte
	err := m.gzip.Reset(m.packed)
	m.gzip.Multistream(false)
	return err
}

// unpacker stops a stream that grows out of proportion to what has been read of it.
type unpacker struct {
	r      io.Reader
	packed *meter
	read   int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	u.read += int64(n)
	if u.read > UnpackLimit(u.packed.read) {
		return 0, errBomb
	}
	if err != nil && !errors.Is(err, io.EOF) {
		// Not wrapped: a cut-off archive must not pass for the end of the file.
		return n, errors.New("cannot unpack it: " + err.Error())
	}
	return n, err
}

// Archive opens the content as a zip file whose members are within the limits.
func (s *Source) Archive() (*zip.Reader, error) {
	if s.unpacked {
		return nil, errors.New("this is packed twice; unpack it first")
	}
	if s.at == nil {
		data, err := io.ReadAll(s)
		if err != nil {
			return nil, err
		}
		s.Reset(bytes.NewReader(data))
		s.at = bytes.NewReader(data)
		s.Size = int64(len(data))
	}
	z, err := zip.NewReader(s.at, s.Size)
	if err != nil {
		return nil, message.Errorf("the archive is damaged or cut off: %w", err)
	}
	// The zip reader fails on a member that outgrows its stated size.
	room := uint64(UnpackLimit(s.Size))
	for _, f := range z.File {
		if f.UncompressedSize64 > room {
			return nil, errBomb
		}
		room -= f.UncompressedSize64
	}
	return z, nil
}
