import { word, words } from "./values.js";

const USER_AGENTS = [
  "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0.0.0 Safari/537.36",
  "Mozilla/5.0 (X11; Linux x86_64; rv:121.0) Gecko/20100101 Firefox/121.0",
  "okhttp/4.12.0",
  "curl/8.5.0",
];
const HEADERS = ["accept", "accept-language", "cache-control", "content-type", "cookie", "x-forwarded-host"];

/** Covers UTF-8 sequences of every length, and text that is ASCII but for a few letters. */
const LANGUAGES = [
  { code: "fr", separator: " ", text: "bonjour merci la commande est déjà arrivée à côté de chez nous demain" },
  { code: "de", separator: " ", text: "danke für die schnelle Lieferung Größe passt wir können morgen kommen" },
  { code: "ru", separator: " ", text: "привет спасибо заказ уже в пути доставка будет завтра утром" },
  { code: "ar", separator: " ", text: "مرحبا شكرا الطلب في الطريق التوصيل غدا صباحا" },
  { code: "hi", separator: " ", text: "नमस्ते धन्यवाद आपका सामान कल सुबह पहुँचेगा" },
  { code: "zh", separator: "", text: "你好 谢谢 订单 已经 发货 明天 上午 送到 ， 。" },
  { code: "ja", separator: "", text: "こんにちは ありがとう 注文 は 明日 届きます 、 。" },
];
const EMOJI = ["👍", "🎉", "😂", "🙏", "❤️", "📦"];

export function accessLog(random) {
  const request = () => ({
    id: random.hex(16),
    method: random.pick(["GET", "GET", "GET", "POST", "PUT", "DELETE"]),
    host: `${word(random)}.example.com`,
    path: `/${words(random, 1, 6, "/")}`,
    clientAddress: random.bytes(4).join("."),
    userAgent: random.pick(USER_AGENTS),
    referrer: random.chance(0.5) ? `https://example.org/${word(random)}?q=${words(random, 1, 8, "+")}` : "",
    headers: random.list(1, 5, () => ({ name: random.pick(HEADERS), value: words(random, 1, 6, ";") })),
    error: random.chance(0.1) ? words(random, 40, 250) : "",
  });
  return { requests: Array.from({ length: 100 }, request) };
}

export function chat(random) {
  const post = () => {
    const { code, separator, text } = random.pick(LANGUAGES);
    const vocabulary = text.split(" ");
    const phrase = (length) => Array.from({ length }, () => random.pick(vocabulary)).join(separator);
    return {
      author: phrase(2),
      language: code,
      text: phrase(1 + random.skewed(120)) + (random.chance(0.3) ? random.pick(EMOJI) : ""),
      reactions: random.list(0, 2, () => random.pick(EMOJI)),
    };
  };
  return { posts: Array.from({ length: 150 }, post) };
}
