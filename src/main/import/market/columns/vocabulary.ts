import type { OptionType } from '../../../../engine/market/surface.ts';
import { headerKey, headerWords } from '../../table/header.ts';
import type { Cell } from '../../table/sheet.ts';
import { type ColumnRole, type FieldId, isQuoteField } from './roles.ts';

/** Column names with case, spaces and filler words gone. Where a file has several for one field, the earlier wins. */
const NAMES: Record<FieldId, string> = {
  date: `quotedate valuationdate valdate asofdate asof pricingdate pricedate businessdate cobdate cob tradingdate tradingday
    date datadate tradedate traddt bizdt curvedate observationdate marketdate referencedate refdate snapshotdate closedate
    reportdate settlementdate dates datum handelstag handelsdatum bewertungsdatum bewertungstag stichtag kursdatum fecha
    data datecotation datevalorisation quotedatetime quotetime quotereadtime timestamp datetime quoteunixtime dt timeperiod`,
  day: 'day tag dd',
  month: 'month monat mm',
  year: 'year jahr yyyy',
  'trade-time': 'lasttradedate lasttradetime lasttradedatetime',
  expiry: `expiry expirydate expiration expirationdate expiredate expdate exdate expirdate exp expires expirydt xprydt expir expire
    expiredt lasttradedateorcontractmonth
    maturity maturitydate matdate mat enddate exercisedate lasttradingday verfall verfallstag verfalltag verfallsdatum
    verfalldatum verfalltermin verfallstermin falligkeit faelligkeit falligkeitsdatum echeance dateecheance maturite
    vencimiento scadenza expiratie contractdate contractmonth deliverymonth contractperiod maturitymonthyear kontraktmonat
    expiries maturities expireunix tenor tenors term pillar period laufzeit restlaufzeit plazo ttm tte t texp tau
    timetomaturity timetoexpiry timetoexpiration time`,
  days: `days dte dtm daystoexpiry daystoexpiration daystomaturity daystoexp calendardays maturitydays expirydays tenordays
    termdays ttmdays tdays tage laufzeittage restlaufzeittage jours`,
  months: 'months maturitymonths expirymonths tenormonths termmonths monate laufzeitmonate mois',
  years: `years yearfraction yearfrac yearstoexpiry yearstomaturity maturityyears expiryyears tenoryears termyears ttmyears
    tyears yte timetomaturityyears timetoexpiryyears yrs jahre laufzeitjahre restlaufzeitjahre`,
  'expiry-day': 'expiryday expirationday expday maturityday',
  'expiry-month': 'expirymonth expirationmonth expmonth maturitymonth verfallmonat verfallsmonat',
  'expiry-year': 'expiryyear expirationyear expyear maturityyear contractyear verfalljahr verfallsjahr',
  strike: `strike strikeprice strikes strikelevel strikepr strikeprc strkpric strk implstrike exerciseprice exercprice k x basispreis
    ausubungspreis ausuebungspreis prixexercice prixdexercice precioejercicio uitoefenprijs`,
  moneyness: `moneyness mny relativestrike relstrike strikepct strikepercent pctstrike strikespot ks kf spotmoneyness
    forwardmoneyness fwdmoneyness moneynessks moneynesskf logmoneyness logstrike`,
  'option-type': `optiontype cpflag callput putcall callorput putorcall cp pc putcallflag callputflag cpindicator optiontyp
    optntp opttype right optionsart optionstyp type typ art tipo flag kind class iscall contracttype side`,
  spot: `spot spotprice spotlevel underlyinglast underlyingprice underlyinglastprice underlyingclose underlyingcloseprice
    underlyingclosingprice underlyingsettlementprice underlyingmid underlyingspot underlyinglevel underlyingvalue
    activeunderlyingprice undprice undlprice undrlygpric indexlevel indexprice indexclose indexvalue stockprice
    refprice referenceprice spotref refspot s kassakurs kassa spotkurs basiswertkurs kursbasiswert indexstand
    courssousjacent underlyingassetprice unadjustedstockprice stockpriceclose stockclose stk`,
  'spot-bid': 'underlyingbid spotbid',
  'spot-ask': 'underlyingask spotask',
  'adjusted-spot': 'adjustedspot adjustedunderlying dividendadjustedspot',
  forward: `forward fwd forwardprice fwdprice impfwd impliedforward impliedfwd implfwd atmforward forwardlevel future futures
    futureprice futuresprice f terminkurs terminpreis`,
  rate: `zerorate zero zerorates zerocouponrate zcrate zeroyield spotrate rate rates interestrate riskfreerate riskfree rfr rf r
    ir depositrate deposit depo parrate paryield par swaprate swap yield ratepct ratepercent zins zinssatz nullkuponzins
    zerozins rendite taux tauxzero`,
  'rate-type': 'ratetype quotetype instrumenttype',
  discount: 'discountfactor discount df diskontfaktor abzinsungsfaktor',
  'dividend-yield': 'dividendyield divyield impldvd impdiv dividendrate div q dividendenrendite',
  underlying: `underlying underlyingsymbol underlyingticker underlyingname underlier undl ticker tckrsymb basiswert
    sousjacent index product productid produkt symbol`,
  root: 'root rootsymbol optionroot tradingclass',
  'exercise-style': 'exercisestyle exercisetype style exercise ausubungsart',
  synthetic: 'synthetic issynthetic',
  price: `mid midprice midpoint pricemid mark markprice settlement settlementprice settle settleprice settlepr settlprice
    sttlmpric dailysettlementprice dailysettlemprice dailysettlement price prices premium theoreticalprice theoprice theo
    marketprice value abrechnungspreis taglicherabrechnungspreis settlementpreis preis pramie praemie prix prime precio
    prezzo settl marginprice quote obsvalue`,
  bid: 'bid bidprice pricebid geld geldkurs achat',
  ask: 'ask offer askprice offerprice priceask brief briefkurs vente',
  last: `close closeprice closingprice closing clspric last lastprice lastsale lasttrade lasttradedprice ltp adjclose level
    schlusskurs schluss letzter letzterpreis kurs cloture dernier cierre zamkniecie`,
  vol: `impliedvol impliedvolatility midvol midiv ivmid volmid midimpliedvol impliedvolmid midvolatility iv implvolatility
    implvol impvol impvolatility ivol ivm implied markiv blackvol bsvol marketvol settlementvol settlementvolatility
    volatility sigma vola vols vol ivpct volpct impliedvolpct implizitevolatilitat implizitevolatilitaet implizitevola
    implvolatilitat implvola volatilitat volatilitaet volatiliteimplicite volimplicite volatilite volatilidadimplicita
    volatilidad volatilitaimplicita impvolt ivolmid ivmean smvvol smoothsmvvol`,
  'bid-vol': 'bidvol volbid bidiv ivbid ivb bidimpliedvol impliedvolbid bidimpliedvolatility bidvolatility',
  'ask-vol': 'askvol volask askiv ivask iva offervol askimpliedvol impliedvolask askimpliedvolatility askvolatility',
  symbol: 'contractsymbol optionsymbol occsymbol osisymbol contractname contract instrument instrumentname security',
};

const KNOWN = new Map(
  Object.entries(NAMES).flatMap(([field, names]) =>
    names.split(/\s+/).map((name, rank) => [name, { field: field as FieldId, rank }] as const),
  ),
);

/** Words that change nothing: snapshot times, units, currencies, compounding. */
const FILLER =
  /^(?:\d+|%|eod|best|option|opt|px|cf|in|of|de|the|pa|pts|points|pct|percent|prozent|decimal|usd|eur|gbp|chf|jpy|inr|cont|continuous|annual|annualized|annualised|semiannual|simple|quarterly)$/;

/** Ranks part of a name below any whole one. */
const MEMBER_RANK = 50;

const SIDES: Record<string, OptionType> = {
  c: 'call',
  ce: 'call',
  call: 'call',
  calls: 'call',
  kaufoption: 'call',
  p: 'put',
  pe: 'put',
  put: 'put',
  puts: 'put',
  verkaufsoption: 'put',
};

export function sideNamed(cell: Cell): OptionType | undefined {
  const key = headerKey(cell).replace(/^(?:european|american)|(?<=^call|^put)option$/g, '');
  return Object.hasOwn(SIDES, key) ? SIDES[key] : undefined;
}

export interface NamedRole extends ColumnRole {
  /** Lower is better. */
  rank: number;
}

/** What a column's name suggests; its contents may yet overrule that. */
export function roleNamed(cell: Cell): NamedRole | null {
  if (typeof cell !== 'string' || /^#.*[!?]$/.test(cell)) return null;
  const words = headerWords(cell).split(' ');
  const key = words
    .filter((word) => !FILLER.test(word))
    .join('')
    .replace(/(?<=\D)\d+$/, '');
  const known = KNOWN.get(words.join('')) ?? KNOWN.get(key) ?? sidedRole(words, key);
  if (known) return known;
  // A flattened record: "last_quote.bid".
  const member = /^[a-z_]+\.([a-z_]+)$/.exec(cell)?.[1];
  const inner = roleNamed(member ?? null);
  if (inner) return { ...inner, rank: inner.rank + MEMBER_RANK };
  // A remark in brackets: "Strike (index points)".
  const bare = cell.slice(0, 200).replace(/\s*[([][^()[\]]*[)\]]$/, '');
  return bare !== '' && bare.length < Math.min(cell.length, 200) ? roleNamed(bare) : null;
}

function sidedRole(words: readonly string[], key: string): NamedRole | undefined {
  const sideWord =
    [words[0], words[words.length - 1]].find((word) => sideNamed(word)) ??
    /^(?:call|put|[cp](?=bid|ask))/.exec(key)?.[0];
  if (!sideWord) return undefined;
  const rest = key.startsWith(sideWord) ? key.slice(sideWord.length) : key.slice(0, -sideWord.length);
  const known = KNOWN.get(rest === '' ? 'price' : rest);
  return known && isQuoteField(known.field) ? { ...known, side: sideNamed(sideWord) } : undefined;
}
