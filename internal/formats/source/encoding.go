package source

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/matscale/matscale/internal/formats/message"
)

const utf8Mark = "\xef\xbb\xbf"

// LookupEncoding finds a character set by its name. It returns nil for the empty name.
func LookupEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	aliases := map[string]string{
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
		"latin-1": "latin1", "utf16": "utf-16", "utf-8-sig": "utf-8",
	}
	if alias, ok := aliases[strings.ToLower(name)]; ok {
		name = alias
	}
	if e, err := htmlindex.Get(name); err == nil {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(name); err == nil && e != nil {
		return e, nil
	}
	return nil, message.BadOptionf("%v %s is not known; try utf-8, utf-16, windows-1252, windows-1251, gbk or "+
		"shift_jis",
		message.Encoding, message.Quote(name))
}

// markedEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by the
// zero bytes of ASCII text.
func markedEncoding(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	zero := [4]bool{head[0] == 0, head[1] == 0, head[2] == 0, head[3] == 0}
	switch {
	case string(head[:4]) == "\xff\xfe\x00\x00", string(head[:4]) == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case string(head[:2]) == "\xff\xfe", zero == [4]bool{false, true, false, true}:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case string(head[:2]) == "\xfe\xff", zero == [4]bool{true, false, true, false}:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// Decode turns the content into UTF-8 with LF or CRLF line ends, and returns
// its beginning. Bytes of an unmarked legacy code page pass through.
func (s *Source) Decode(e encoding.Encoding) ([]byte, error) {
	head, err := s.First(4)
	if err != nil {
		return nil, err
	}
	if marked := markedEncoding(head); marked != nil {
		e = marked
	}
	if bytes.HasPrefix(head, []byte(utf8Mark)) {
		_, _ = s.Discard(len(utf8Mark)) // buffered, so it cannot fail
	} else if e != nil {
		s.filter(e.NewDecoder().Reader(s.Reader))
	}
	head, err = s.First(SampleBytes)
	if err == nil && bytes.Count(head, []byte("\r")) > bytes.Count(head, []byte("\r\n")) {
		s.filter(&lineEnds{r: s.Reader})
		return s.First(SampleBytes)
	}
	return head, err
}

// FromWindows1252 decodes the bytes that are not UTF-8, and keeps the rest.
func FromWindows1252(b []byte) string {
	var s strings.Builder
	for len(b) > 0 {
		r, size := utf8.DecodeRune(b)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(b[0])
		}
		s.WriteRune(r)
		b = b[size:]
	}
	return s.String()
}
