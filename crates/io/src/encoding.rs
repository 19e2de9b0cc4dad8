//! Encodings by the names that people and other programs give them.

use std::borrow::Cow;

use yore::{CodePage, code_pages};

use crate::text::folded;

/// An encoding of the web's standard, or one of the DOS code pages that it leaves out.
#[derive(Clone, Copy)]
pub(crate) enum Encoding {
    Web(&'static encoding_rs::Encoding),
    Dos(&'static dyn CodePage),
}

impl Encoding {
    /// The encoding of a label such as `windows-1250`, `cp850`, `IBM-437` or Python's `latin_1`.
    pub(crate) fn named(label: &str) -> Option<Self> {
        let web = |label: &str| encoding_rs::Encoding::for_label(label.as_bytes()).map(Self::Web);
        let name = folded(label);
        let mut vendors = ["cp", "ibm", "dos", "oem", "windows", "ms"].into_iter();
        let number = vendors.find_map(|vendor| name.strip_prefix(vendor)).unwrap_or(&name);
        web(label).or_else(|| web(&label.replace('_', "-"))).or_else(|| web(&name)).or_else(|| {
            Some(match number {
                "437" => Self::Dos(&code_pages::CP437),
                "737" => Self::Dos(&code_pages::CP737),
                "850" => Self::Dos(&code_pages::CP850),
                "852" => Self::Dos(&code_pages::CP852),
                "855" => Self::Dos(&code_pages::CP855),
                "857" => Self::Dos(&code_pages::CP857),
                "860" => Self::Dos(&code_pages::CP860),
                "861" => Self::Dos(&code_pages::CP861),
                "862" => Self::Dos(&code_pages::CP862),
                "863" => Self::Dos(&code_pages::CP863),
                "864" => Self::Dos(&code_pages::CP864),
                "865" => Self::Dos(&code_pages::CP865),
                "866" => Self::Web(encoding_rs::IBM866),
                "869" => Self::Dos(&code_pages::CP869),
                "932" => Self::Web(encoding_rs::SHIFT_JIS),
                "936" => Self::Web(encoding_rs::GBK),
                "950" => Self::Web(encoding_rs::BIG5),
                "10000" | "macroman" => Self::Web(encoding_rs::MACINTOSH),
                "65001" | "utf8sig" => Self::Web(encoding_rs::UTF_8),
                _ => return web(&format!("windows-{number}")),
            })
        })
    }

    /// The text, if every byte follows the encoding.
    pub(crate) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        match self {
            Self::Web(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(bytes)
            }
            Self::Dos(page) => page.decode(bytes).ok(),
        }
    }

    /// Whether it is UTF-8 or UTF-16.
    pub(crate) fn is_unicode(self) -> bool {
        matches!(self, Self::Web(encoding) if encoding.output_encoding() == encoding_rs::UTF_8)
    }
}
