import type { QuoteSide } from '../../../../engine/market/quotes/raw-quote.ts';
import type { OptionType } from '../../../../engine/market/surface.ts';
import { headerKey, headerWords } from '../../table/header.ts';
import type { SheetCell } from '../../table/sheet.ts';
import { type ColumnRole, type FieldId, isQuoteField, type RecordField } from './roles.ts';

/** Column names with case, spaces and filler words gone. Where a file has several for one field, the earlier wins. */
const NAMES: Record<Exclude<FieldId, RecordField>, string> = {
  date: `quotedate valuationdate valdate asofdate asof pricingdate pricedate businessdate cobdate cob tradingdate tradingday
    date datadate tradedate traddt bizdt curvedate observationdate marketdate referencedate refdate snapshotdate closedate
    reportdate settlementdate dates datum handelstag handelsdatum bewertungsdatum bewertungstag stichtag kursdatum fecha
    data datecotation datevalorisation quotedatetime quotetime quotereadtime timestamp datetime quoteunixtime dt timeperiod
    日期 交易日期 交易日 日付 取引日 일자`,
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
    timetomaturity timetoexpiry timetoexpiration time 到期日 到期日期 行权日 満期日 限月 만기일 vencimento 期限 年限`,
  days: `days dte dtm daystoexpiry daystoexpiration daystomaturity daystoexp calendardays maturitydays expirydays tenordays
    termdays ttmdays tdays tage laufzeittage restlaufzeittage jours`,
  months: 'months maturitymonths expirymonths tenormonths termmonths monate laufzeitmonate mois',
  years: `years yearfraction yearfrac yearstoexpiry yearstomaturity maturityyears expiryyears tenoryears termyears ttmyears
    tyears yte timetomaturityyears timetoexpiryyears yrs jahre laufzeitjahre restlaufzeitjahre`,
  'expiry-day': 'expiryday expirationday expday maturityday',
  'expiry-month': 'expirymonth expirationmonth expmonth maturitymonth verfallmonat verfallsmonat',
  'expiry-year': 'expiryyear expirationyear expyear maturityyear contractyear verfalljahr verfallsjahr',
  strike: `strike strikeprice strikes strikelevel strikepr strikeprc strkpric strk implstrike exerciseprice exercprice k x basispreis
    ausubungspreis ausuebungspreis prixexercice prixdexercice precioejercicio uitoefenprijs 行权价 行权价格 执行价 执行价格 履約價 行使價
    権利行使価格 행사가 행사가격`,
  moneyness: `moneyness mny relativestrike relstrike strikepct strikepercent pctstrike strikespot ks kf spotmoneyness
    forwardmoneyness fwdmoneyness moneynessks moneynesskf logmoneyness logstrike`,
  'option-type': `optiontype cpflag callput putcall callorput putorcall cp pc putcallflag callputflag cpindicator optiontyp
    optntp opttype right optionsart optionstyp type typ art tipo flag kind class iscall contracttype side putcallind
    类型 期权类型 合约类型 買賣權`,
  // Ordinary chains have columns so named too, so these two are known by their contents and their company.
  delta: '',
  'quote-side': '',
  spot: `spot spotprice spotlevel underlyinglast underlyingprice underlyinglastprice underlyingclose underlyingcloseprice
    underlyingclosingprice underlyingsettlementprice underlyingmid underlyingspot underlyinglevel underlyingvalue
    activeunderlyingprice undprice undlprice undrlygpric indexlevel indexprice indexclose indexvalue stockprice
    refprice referenceprice spotref refspot s kassakurs kassa spotkurs basiswertkurs kursbasiswert indexstand
    courssousjacent underlyingassetprice unadjustedstockprice stockpriceclose stockclose stk
    标的收盘价 标的价格 标的资产价格 原資産終値 原資産価格`,
  'spot-bid': 'underlyingbid spotbid',
  'spot-ask': 'underlyingask spotask',
  'adjusted-spot': 'adjustedspot adjustedunderlying dividendadjustedspot',
  forward: `forward fwd forwardprice fwdprice impfwd impliedforward impliedfwd implfwd atmforward forwardlevel future futures
    futureprice futuresprice f terminkurs terminpreis`,
  rate: `zerorate zero zerorates zerocouponrate zcrate zeroyield spotrate rate rates interestrate riskfreerate riskfree rfr rf r
    ir depositrate deposit depo parrate paryield par swaprate swap yield ratepct ratepercent zins zinssatz nullkuponzins
    zerozins rendite taux tauxzero 即期收益率 即期利率 零息利率 ゼロレート 无风险利率`,
  'rate-type': 'ratetype quotetype instrumenttype',
  discount: 'discountfactor discount df diskontfaktor abzinsungsfaktor',
  'dividend-yield': 'dividendyield divyield impldvd impdiv dividendrate div q dividendenrendite',
  underlying: `underlying underlyingsymbol underlyingticker underlyingname underlier undl ticker tckrsymb basiswert
    sousjacent actsymbol index product productid produkt symbol assetname indexname 标的 标的名称 原資産`,
  currency: 'currency ccy crncy curr wahrung waehrung devise divisa',
  root: 'root rootsymbol optionroot tradingclass',
  'contract-size': 'contractsize csize multiplier contractmultiplier sharespercontract perunit 合约单位',
  'exercise-style': 'exercisestyle exercisetype style exercise ausubungsart',
  synthetic: 'synthetic issynthetic',
  price: `mid midprice midpoint pricemid mark markprice settlement settlementprice settle settleprice settlepr settlprice
    sttlmpric dailysettlementprice dailysettlemprice dailysettlement price prices premium theoreticalprice theoprice theo
    marketprice value abrechnungspreis taglicherabrechnungspreis settlementpreis preis pramie praemie prix prime precio
    prezzo settl marginprice quote obsvalue 结算价 結算價 清算価格 정산가`,
  bid: 'bid bidprice pricebid geld geldkurs achat 买价 买入价 买一价 買價 買気配 買気配値',
  ask: 'ask offer askprice offerprice priceask brief briefkurs vente 卖价 卖出价 卖一价 賣價 売気配 売気配値',
  last: `close closeprice closingprice closing clspric last lastprice lastsale lasttrade lasttradedprice ltp adjclose level
    schlusskurs schluss letzter letzterpreis kurs cloture dernier cierre zamkniecie 收盘价 收盘 收盤價 最新价 終値 종가`,
  vol: `impliedvol impliedvolatility midvol midiv ivmid volmid midimpliedvol impliedvolmid midvolatility iv implvolatility
    implvol impvol impvolatility ivol ivm implied markiv blackvol bsvol marketvol settlementvol settlementvolatility
    volatility sigma vola vols vol ivpct volpct impliedvolpct implizitevolatilitat implizitevolatilitaet implizitevola
    implvolatilitat implvola volatilitat volatilitaet volatiliteimplicite volimplicite volatilite volatilidadimplicita
    volatilidad volatilitaimplicita impvolt ivolmid ivmean smvvol smoothsmvvol 隐含波动率 내재변동성`,
  'bid-vol': 'bidvol volbid bidiv ivbid ivb bidimpliedvol impliedvolbid bidimpliedvolatility bidvolatility',
  'ask-vol': 'askvol volask askiv ivask iva offervol askimpliedvol impliedvolask askimpliedvolatility askvolatility',
  symbol: 'contractsymbol optionsymbol occsymbol osisymbol contractname contract instrument instrumentname security',
};

const KNOWN = new Map(
  Object.entries(NAMES).flatMap(([field, names]) =>
    (names.match(/\S+/g) ?? []).map((name, rank) => [headerKey(name), { field: field as FieldId, rank }] as const),
  ),
);

/** Words that change nothing: snapshot times, units, currencies, compounding. */
const FILLER =
  /^(?:\d+|%|eod|best|option|opt|px|cf|in|of|de|the|pa|pts|points|pct|percent|prozent|decimal|usd|eur|gbp|chf|jpy|inr|cont|continuous|annual|annualized|annualised|semiannual|simple|quarterly)$/;

/** Ranks part of a name below any whole one. */
const MEMBER_RANK = 50;

const SIDE_WORDS: Record<OptionType, string> = {
  call: `c ce call calls kaufoption optiondachat opciondecompra opcaodecompra calloptie kopoption
    认购 認購 认购期权 看涨 看漲 看涨期权 買權 买权 购 購 コール 콜 콜옵션 колл`,
  put: `p pe put puts verkaufsoption optiondevente opciondeventa opcaodevenda putoptie saljoption
    认沽 認沽 认沽期权 看跌 看跌期权 賣權 卖权 沽 プット 풋 풋옵션 пут`,
};

const SIDES = new Map(
  (['call', 'put'] as const).flatMap((side) => SIDE_WORDS[side].split(/\s+/).map((word) => [headerKey(word), side])),
);

/** Chinese and Japanese put no space between the side and the rest of a name. The longest come first. */
const UNSPACED_SIDES = [...SIDES.keys()]
  .filter((word) => /^[\p{sc=Han}\p{sc=Katakana}]./u.test(word))
  .sort((a, b) => b.length - a.length);

export function sideNamed(cell: SheetCell): OptionType | undefined {
  return SIDES.get(headerKey(cell).replace(/^(?:european|american)|(?<=^call|^put)option$/g, ''));
}

/** On their own, "achat" and "vente" are as likely a call and a put. */
const QUOTE_SIDES: Record<QuoteSide, RegExp> = {
  bid: /\b(?:bids?|geld)(?:vols?|iv)?\b|\bvol\w* achat\b|买入?价|買気配/,
  mid: /\b(?:mids?|mitte|milieu)(?:vols?|iv)?\b|中间价|仲値/,
  ask: /\b(?:asks?|offers?|brief)(?:vols?|iv)?\b|\bvol\w* vente\b|卖出?价|売気配/,
};

/** Of a title, a name or a cell that speaks of just one of bid, mid and ask. */
export function quoteSideNamed(cell: SheetCell): QuoteSide | undefined {
  const words = headerWords(cell);
  const named = (['bid', 'mid', 'ask'] as const).filter((side) => QUOTE_SIDES[side].test(words));
  return named.length === 1 ? named[0] : undefined;
}

export interface NamedRole extends ColumnRole {
  /** Lower is better. */
  rank: number;
}

/** What a column's name suggests; its contents may yet overrule that. */
export function roleNamed(cell: SheetCell): NamedRole | null {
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
    /^(?:call|put|[cp](?=bid|ask))/.exec(key)?.[0] ??
    UNSPACED_SIDES.find((word) => key.startsWith(word));
  if (!sideWord) return undefined;
  const rest = key.startsWith(sideWord) ? key.slice(sideWord.length) : key.slice(0, -sideWord.length);
  const known = KNOWN.get(rest === '' ? 'price' : rest);
  return known && isQuoteField(known.field) ? { ...known, side: sideNamed(sideWord) } : undefined;
}
