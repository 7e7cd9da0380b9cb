// The one style sheet. A look is a class of <body> that sets the variables.
const css = String.raw;

export const STYLE = css`
  body {
    --ink: #1c2430;
    --soft: #566173;
    --line: #d9dfe8;
    --ground: #f3f5f9;
    --accent: #1d55b3;
    --tint: #e6eefb;
    --banner: #17335f;
    --radius: 0.4rem;
    --headings: inherit;
    --edge: max(1rem, 50vw - 35rem);
    margin: 0;
    background: var(--ground);
    color: var(--ink);
    font:
      1rem/1.55 Inter,
      system-ui,
      sans-serif;
    overflow-wrap: anywhere;
  }
  body.home {
    --ground: #f3f6f4;
    --line: #d6e0da;
    --accent: #17694a;
    --tint: #e2f1e9;
    --banner: #163a2d;
  }
  body.festive {
    --ink: #35162e;
    --soft: #74506a;
    --line: #f1d5c4;
    --ground: #fff5e6;
    --accent: #b0155f;
    --tint: #fde4ee;
    --banner: linear-gradient(100deg, #5d1a86, #b0155f 55%, #c8480b);
    --radius: 1.1rem;
    --headings: Georgia, serif;
  }

  * {
    box-sizing: border-box;
  }
  a {
    color: var(--accent);
    text-underline-offset: 0.15em;
  }
  h1,
  .brand,
  .poster {
    font-family: var(--headings);
    line-height: 1.2;
  }
  h1 {
    margin: 0 0 1rem;
    font-size: 1.8rem;
  }
  h2 {
    font-size: 1.1rem;
  }
  small,
  footer {
    color: var(--soft);
    font-size: 0.875rem;
  }
  code,
  pre {
    font:
      0.8125rem/1.5 ui-monospace,
      monospace;
  }
  dt {
    margin-top: 0.9rem;
    color: var(--soft);
    font-size: 0.75rem;
    font-weight: 600;
    letter-spacing: 0.04em;
    text-transform: uppercase;
  }
  dd {
    margin: 0.2rem 0 0;
  }
  summary {
    color: var(--accent);
    cursor: pointer;
  }
  :focus-visible {
    outline: 3px solid var(--accent);
    outline-offset: 2px;
  }

  /* The frame */
  .skip {
    position: absolute;
    top: -4rem;
    padding: 0.5rem 1rem;
    background: white;
  }
  .skip:focus {
    top: 0;
  }
  header {
    display: flex;
    flex-wrap: wrap;
    gap: 0.75rem 2rem;
    justify-content: space-between;
    padding: 1.3rem var(--edge) 1.1rem;
    background: var(--banner);
    color: white;
  }
  header a {
    color: inherit;
  }
  header :focus-visible {
    outline-color: white;
  }
  .brand {
    margin: 0;
    font-size: 1.5rem;
    font-weight: 700;
  }
  .trail {
    margin-top: 0.3rem;
    font-size: 0.9rem;
  }
  .trail a + a::before {
    content: '/' / '';
    display: inline-block;
    margin: 0 0.6em;
    opacity: 0.6;
  }
  .view-as {
    display: grid;
    grid-template-columns: auto minmax(0, 14rem) auto;
    gap: 0.2rem 0.5rem;
    align-content: center;
    align-items: center;
    font-size: 0.9rem;
  }
  .view-as label {
    white-space: nowrap;
  }
  .view-as select {
    padding: 0.35rem;
    color: var(--ink);
  }
  .view-as small {
    grid-column: 1 / -1;
    color: inherit;
    font-size: 0.8125rem;
  }
  .toolbar {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem;
    padding: 0.7rem var(--edge);
    border-bottom: 1px solid var(--line);
    background: white;
  }
  .festive .toolbar {
    padding-top: 1.7rem;
    background:
      conic-gradient(from -40deg at 50% 100%, #f7b32b 80deg, transparent 0) 0 0 / 3rem 1rem repeat-x,
      conic-gradient(from -40deg at 50% 100%, #2bb3a3 80deg, transparent 0) 1.5rem 0 / 3rem 1rem repeat-x,
      white;
  }
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 21rem;
    gap: 1.25rem;
    align-items: start;
    margin: 1.25rem var(--edge);
  }
  main,
  .why {
    padding: 1.6rem 1.8rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: white;
  }
  .problem {
    margin: 1.25rem var(--edge);
  }
  footer {
    padding: 0 var(--edge) 1.5rem;
  }

  /* Content */
  .text {
    white-space: pre-wrap;
  }
  .lead {
    font-size: 1.1rem;
  }
  .steps {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(11rem, 1fr));
    gap: 0.75rem;
    padding: 0;
    list-style: none;
  }
  .steps li {
    padding: 0.9rem;
    border-radius: var(--radius);
    background: var(--tint);
    font-size: 0.9rem;
  }
  .steps strong {
    display: block;
    color: var(--accent);
    font-size: 1rem;
  }
  .next {
    margin: 1.25rem 0 0;
    padding-top: 1rem;
    border-top: 1px solid var(--line);
    font-weight: 600;
  }
  main > :last-child {
    margin-bottom: 0;
  }
  .state {
    font-size: 0.875rem;
  }
  .tag {
    padding: 0.15rem 0.55rem;
    border-radius: 1rem;
    background: var(--tint);
    color: var(--accent);
    font-size: 0.75rem;
    font-weight: 600;
    display: inline-block;
  }
  .empty {
    padding: 1.5rem;
    border: 1px dashed var(--line);
    border-radius: var(--radius);
    color: var(--soft);
    text-align: center;
  }
  .poster {
    margin: 0;
    padding: 15% 8%;
    border-radius: var(--radius);
    background: var(--banner);
    color: white;
    font-size: 2.2rem;
    text-align: center;
  }
  .selection {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem;
    align-items: center;
    justify-content: end;
    margin: 1rem 0 0.6rem;
  }
  .listing {
    margin: 0;
    padding: 0;
  }
  .listing li {
    display: flex;
    gap: 0.4rem;
    align-items: center;
    padding: 0.7rem 0;
    border-top: 1px solid var(--line);
  }
  .listing div {
    flex: 1;
    min-width: 0;
  }
  .controls {
    display: flex;
    flex: none;
    gap: 0.4rem;
  }
  .count {
    margin-right: auto;
  }
  .pager,
  .facet {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem 1.5rem;
  }
  .facet {
    margin-top: 1rem;
  }
  .facet [aria-current] {
    color: inherit;
    font-weight: 700;
    text-decoration: none;
  }
  .entries {
    padding-left: 1.2rem;
  }
  .role {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(12rem, 1fr));
    align-items: center;
    margin: 0.5rem 0;
  }
  ins {
    background: #d5f2dc;
  }
  del {
    background: #fbdcda;
  }
  .listing a {
    font-weight: 600;
  }
  .listing code {
    margin: 0 0.3rem;
    color: var(--soft);
  }
  .listing button {
    scroll-margin-top: 80vh;
  }
  .listing small,
  .entries small,
  .field small,
  .switch small,
  .why small {
    display: block;
  }

  /* Forms */
  button,
  .button {
    display: inline-block;
    padding: 0.35rem 0.8rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: white;
    color: var(--ink);
    font: inherit;
    font-size: 0.9rem;
    font-weight: 500;
    text-decoration: none;
    white-space: nowrap;
    cursor: pointer;
  }
  button:hover:enabled,
  .button:hover {
    border-color: var(--accent);
    box-shadow: 0 0 0 2px var(--tint);
  }
  button:disabled {
    opacity: 0.35;
    cursor: default;
  }
  .primary {
    border-color: var(--accent);
    background: var(--accent);
    color: white;
  }
  input,
  textarea,
  select {
    width: 100%;
    padding: 0.45rem 0.6rem;
    border: 1px solid #8a93a3;
    border-radius: calc(var(--radius) / 2);
    background: white;
    color: inherit;
    font: inherit;
  }
  textarea {
    display: block;
    resize: vertical;
  }
  [type='checkbox'] {
    flex: none;
    width: 1.15rem;
    height: 1.15rem;
    margin: 0 0.5rem 0 0;
    accent-color: var(--accent);
  }
  .field label,
  legend {
    display: block;
    margin-bottom: 0.2rem;
    padding: 0;
    font-size: 0.9rem;
    font-weight: 600;
  }
  .field:has([type='checkbox']) {
    display: flex;
    flex-direction: row-reverse;
    justify-content: left;
  }
  fieldset {
    margin: 0;
    padding: 0;
    border: 0;
  }
  .switch {
    display: flex;
    gap: 0.4rem;
    align-items: center;
    margin-top: 0.5rem;
    padding: 0.8rem 1rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    cursor: pointer;
  }
  .switch:has(:checked) {
    border-color: var(--accent);
    background: var(--tint);
  }
  .actions {
    display: flex;
    gap: 1rem;
    align-items: center;
    margin: 1.25rem 0 0;
  }
  [aria-invalid] {
    border-color: #b3261e;
    outline-color: #b3261e;
    background: #fff8f7;
  }
  .field [role='alert'] {
    display: block;
    margin-top: 0.35rem;
    color: #b3261e;
    font-size: 0.9rem;
    font-weight: 600;
  }
  .notice {
    padding: 0.8rem 1rem;
    border-left: 4px solid #b26a00;
    background: #fff3d6;
  }
  .saved dl {
    padding: 0.1rem 1rem 1rem;
    border-radius: var(--radius);
    background: var(--ground);
  }
  .clipboard,
  .message {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem;
    align-items: center;
    padding: 0.6rem var(--edge);
    border-bottom: 1px solid var(--line);
    background: var(--tint);
  }
  .clipboard p,
  .message p {
    flex: 1 1 16rem;
    margin: 0;
    font-size: 0.9rem;
  }

  /* Why this view? */
  .why {
    padding: 1.2rem 1.3rem;
    background: var(--tint);
    font-size: 0.9rem;
  }
  .why h2 {
    margin: 0;
    color: var(--accent);
  }
  .why dl {
    margin: 0 0 1rem;
  }
  .why dd code {
    padding: 0.1rem 0.35rem;
    border-radius: 0.25rem;
    background: white;
  }
  .why dd + dd {
    margin-top: 0.5rem;
  }
  .why small {
    font-size: 0.8125rem;
  }
  .why pre {
    overflow-x: auto;
    padding: 0.7rem;
    background: white;
  }
  .sites code:not(:last-child) {
    margin-right: 1.6em;
  }
  .sites code + code::before {
    content: '→' / '';
    position: absolute;
    margin: 0.15em 0 0 -1.6em;
  }

  @media (max-width: 56rem) {
    .columns {
      grid-template-columns: minmax(0, 1fr);
    }
    main,
    .why {
      padding: 1.1rem;
    }
    h1 {
      font-size: 1.45rem;
    }
  }
  @media (max-width: 30rem) {
    .columns {
      margin: 0.75rem 0.5rem;
    }
    .listing li {
      flex-wrap: wrap;
      align-items: baseline;
    }
    .listing div {
      flex-basis: 80%;
    }
    .listing code {
      display: block;
      margin: 0;
    }
    .controls {
      margin-left: auto;
    }
    .count {
      flex-basis: 100%;
    }
    button,
    .button {
      min-width: 2.75rem;
      padding-block: 0.5rem;
    }
  }
`;
