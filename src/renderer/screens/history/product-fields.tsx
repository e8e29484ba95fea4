import { Accordion, Button, Group, Select, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import type { StudyProduct } from '../../../engine/products/study-product.ts';
import type { StudyCatalogue, TermChoice } from '../../../main/workflows/studies/catalogue.ts';
import { useApiMutation, useApiQuery } from '../../api/hooks.ts';
import { ErrorNotice } from '../../components/states/error-notice.tsx';
import { Notice } from '../../components/states/notice.tsx';
import { SettingInput } from '../../runs/setting-input.tsx';

type ProductTermField = StudyProduct['terms'][string];

interface ProductFieldsProps {
  underlying: string;
  kinds: StudyCatalogue['products'];
  presetProducts: StudyProduct[];
  value: StudyProduct[];
  onChange(products: StudyProduct[]): void;
}

export function ProductFields({
  underlying,
  kinds,
  presetProducts,
  value,
  onChange,
}: ProductFieldsProps): ReactElement {
  const books = useApiQuery('books.list', {});
  const fromBook = useApiMutation('studies.bookProducts');
  const [opened, setOpened] = useState<string | null>(null);
  const replaceAll = (products: StudyProduct[]): void => {
    setOpened(null);
    onChange(products);
  };
  const add = (): void => {
    const terms = { optionType: 'call', strike: 1 };
    onChange([
      ...value,
      { id: `Product ${value.length + 1}`, product: 'european', years: 1, startYears: 0, terms, cashSpot: null },
    ]);
    setOpened(String(value.length));
  };
  return (
    <Stack gap="xs">
      <Group gap="xs">
        <Select
          aria-label="Use a book’s trades"
          placeholder={books.data?.length ? 'Use a book’s trades' : 'No book is imported'}
          disabled={!books.data?.length}
          data={books.data?.map(({ name }) => name)}
          value={null}
          onChange={(book) =>
            book && fromBook.mutate({ book, underlying }, { onSuccess: ({ products }) => replaceAll(products) })
          }
        />
        <Button variant="default" onClick={() => replaceAll(presetProducts)}>
          Use the preset’s
        </Button>
        <Button variant="default" onClick={() => replaceAll([])}>
          Remove all
        </Button>
        <Button variant="default" onClick={add}>
          Add one
        </Button>
      </Group>
      <ErrorNotice error={fromBook.error} />
      {Boolean(fromBook.data?.leftOut.length) && <Notice tone="info">{fromBook.data?.leftOut.join('\n')}</Notice>}
      <Text size="xs" c="dimmed">
        Each is struck anew on every day, with its levels as shares of the spot at its start.
      </Text>
      <Accordion value={opened} onChange={setOpened} styles={{ label: { paddingBlock: 5, fontSize: 12 } }}>
        {[...value.entries()].map(([index, product]) => (
          <Accordion.Item key={index} value={String(index)}>
            <Accordion.Control>{product.id || 'Unnamed'}</Accordion.Control>
            <Accordion.Panel>
              {opened === String(index) && (
                <ProductEditor
                  kinds={kinds}
                  product={product}
                  onChange={(changed) => onChange(value.with(index, changed))}
                  onRemove={() => replaceAll(value.toSpliced(index, 1))}
                />
              )}
            </Accordion.Panel>
          </Accordion.Item>
        ))}
      </Accordion>
    </Stack>
  );
}

interface ProductEditorProps extends Pick<ProductFieldsProps, 'kinds'> {
  product: StudyProduct;
  onChange(product: StudyProduct): void;
  onRemove(): void;
}

function ProductEditor({ kinds, product, onChange, onRemove }: ProductEditorProps): ReactElement {
  const termsOf = (kind: string): TermChoice[] => kinds.find(({ id }) => id === kind)?.terms ?? [];
  const changeKind = (kind: string): void => {
    const kept = Object.entries(product.terms).filter(([key]) => termsOf(kind).some((term) => term.key === key));
    onChange({ ...product, product: kind, terms: Object.fromEntries(kept) });
  };
  return (
    <SimpleGrid cols={3} spacing="xs" style={{ alignItems: 'end' }}>
      <TextInput
        label="Name"
        value={product.id}
        onChange={(event) => onChange({ ...product, id: event.currentTarget.value })}
      />
      <Select
        label="Product"
        data={kinds.map(({ id, label }) => ({ value: id, label }))}
        value={product.product}
        onChange={(kind) => kind && changeKind(kind)}
      />
      <SettingInput
        unit="plain"
        label="Years to maturity"
        value={product.years}
        onChange={(years) => onChange({ ...product, years })}
      />
      <SettingInput
        unit="plain"
        label="Years to a forward start"
        value={product.startYears}
        onChange={(years) => onChange({ ...product, startYears: years })}
      />
      {termsOf(product.product).map((term) => (
        <TermField
          key={term.key}
          term={term}
          value={product.terms[term.key] ?? null}
          onChange={(changed) => onChange({ ...product, terms: { ...product.terms, [term.key]: changed } })}
        />
      ))}
      <Button variant="default" onClick={onRemove}>
        Remove
      </Button>
    </SimpleGrid>
  );
}

function TermField({
  term,
  value,
  onChange,
}: {
  term: TermChoice;
  value: ProductTermField;
  onChange(value: ProductTermField): void;
}): ReactElement {
  const { label, kind, choices } = term;
  if (kind === 'choice') {
    return (
      <Select label={label} placeholder="Default" data={choices} value={value as string | null} onChange={onChange} />
    );
  }
  if (kind === 'schedule') {
    const read = (text: string): ProductTermField => (/^\d+$/.test(text) ? Number(text) : text || null);
    const placeholder = 'A count, or like monthly';
    return (
      <TextInput
        label={label}
        placeholder={placeholder}
        value={value ?? ''}
        onChange={(event) => onChange(read(event.currentTarget.value))}
      />
    );
  }
  return (
    <SettingInput
      label={label}
      unit={kind === 'money' ? 'plain' : 'percent'}
      allowNegative={kind === 'fraction'}
      placeholder="None"
      value={value as number | null}
      onChange={onChange}
      onClear={() => onChange(null)}
    />
  );
}
