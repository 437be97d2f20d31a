// Whose a host is: one deployment's, or a third party's that is the same for everyone.
import type { SourceFile } from '../../code/source-file';

const PRIVATE =
  /^(?:[\w-]+|\[[\da-f:]*|(?:\d+\.){3}\d+)$|\.(?:localhost|local|internal|lan|corp|intranet|svc|consul)$|(?:^|[.-])(?:staging|stage|stg|qa|uat|preprod|internal|intranet)\d*[.-].*\.\w|\w[.-](?:dev|prod)[.-].*\.\w|^(?:dev|prod)[.-]api\b|^(?:staging|internal|intranet)[.-]/i;
/** A name that a platform gives to one customer's instance. */
const INSTANCE =
  /\.(?:herokuapp\.com|onrender\.com|fly\.dev|railway\.app|ngrok[\w-]*\.\w+|run\.app|azurewebsites\.net|cloudfunctions\.net|supabase\.co|mongodb\.net)$|-rtdb\.firebaseio\.com$|\.(?:rds|elb|cache|execute-api|compute(?:-1)?)\.(?:[\w-]+\.)?amazonaws\.com$/i;

/** These name a vocabulary or a licence, or are reserved to name nothing. */
const NO_PLACE =
  /(?:^|\.)(?:w3\.org|json-schema\.org|schemastore\.org|schema\.org|purl\.org|xml\.org|xmlsoap\.org|opensource\.org|spdx\.org|gnu\.org|sitemaps\.org|oasis-open\.org|openxmlformats\.org|invalid)$|^(?:schemas?|ns|xmlns|docs)\./i;

/** A cloud's metadata service, a board's own access point, and public resolvers. */
const SAME_EVERYWHERE =
  /^(?:169\.254\.[\d.]+|metadata\.google\.internal|192\.168\.4\.1|1\.1\.1\.1|8\.8\.[48]\.[48]|9\.9\.9\.9)$/;

const WELL_KNOWN = new Set(
  `adyen airtable algolia amazon amazonaws anthropic apache apple archive arxiv asana atlassian azure bing bitbucket
  bootstrapcdn braintreegateway cloudflare cloudinary cohere coinbase coingecko crates datadoghq debian deepl deepseek
  digitalocean discord discordapp docker doi dropbox dropboxapi duckduckgo facebook figma gitee github githubusercontent
  gitlab golang google googleapis googletagmanager gravatar groq gstatic hcaptcha heroku hubapi huggingface imgur
  instagram intercom ipify ipinfo jquery jsdelivr letsencrypt linear linkedin mailchimp mailgun mapbox maven microsoft
  microsoftonline mistral mixpanel mozilla nasa netlify nodejs notion npmjs nuget open-meteo openai openrouter
  openstreetmap openweathermap packagist pagerduty paypal pinterest plaid posthog postmarkapp pypi python
  pythonhosted reddit resend rubygems salesforce segment sendgrid sentry shields shopify slack spotify squareup
  stackexchange stackoverflow stripe telegram themoviedb tiktok trello twilio twitch twitter ubuntu unpkg unsplash
  vercel vimeo weather wikidata wikimedia wikipedia x yahoo yarnpkg youtu youtube ytimg zoom`.split(/\s+/),
);
const STAND_IN =
  /^(?:example|acme|test|domain|company|server|service|host|site)$|^(?:my|your|our)-?(?:app|api|company|domain|site|shop|serv|backend)|^(?:acme|example)-/;

const WORDS = new WeakMap<SourceFile, string>();

export function isOfOneDeployment(host: string): boolean {
  return INSTANCE.test(host) || (PRIVATE.test(host) && !WELL_KNOWN.has(ownerOf(host)));
}

/** A name that was made up for the project's own service. */
export function isStandIn(host: string): boolean {
  return STAND_IN.test(ownerOf(host));
}

export function namesNoPlace(host: string): boolean {
  return NO_PLACE.test(host) || SAME_EVERYWHERE.test(host);
}

/** A well-known one, or one that the file is written for: its path or its code has the name. */
export function isThirdParty(host: string, file: SourceFile): boolean {
  const owner = ownerOf(host);
  if (WELL_KNOWN.has(owner) || /\.(?:gov|edu|int)(?:\.\w\w)?$|\.europa\.eu$/.test(host)) return true;
  if (owner.length < 4 || STAND_IN.test(owner)) return false;
  const words =
    WORDS.get(file) ??
    plain(`${file.path.split('/').slice(-2)} ${file.text.replace(/:\/\/[^\s/]*|^package .*/gm, '')}`);
  WORDS.set(file, words);
  return words.includes(plain(owner.replace(/(?<=.{4})-?(?:api|app|hq|cdn)s?$/, '')));
}

/** The label that was registered: `shop` in api.shop.co.uk. */
function ownerOf(host: string): string {
  const labels = host
    .toLowerCase()
    .replace(/\.(?:co|com|org|net|ac)\.\w\w$/, '.com')
    .split('.');
  return labels.at(-2) ?? '';
}

function plain(text: string): string {
  return text.toLowerCase().replace(/[-_ ]/g, '');
}
