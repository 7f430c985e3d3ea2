openapi: 3.1.0
info:
  title: Sellthrough
  description: 'Prices for stock that must sell by a date. Send the stock left, the time and recent stock
    counts, and get the price to charge.


    Every number is in the parameter set''s own units: one time unit, one currency, and units of stock.
    Errors are `application/problem+json`. Read an answer''s `warnings` before using its price.'
  version: 0.2.0
paths:
  /price:
    post:
      tags:
      - prices
      summary: Price
      description: The price to charge now for one product.
      operationId: price
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PriceRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Price'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /prices:
    post:
      tags:
      - prices
      summary: Prices
      description: Prices for many products. An item that cannot be priced fails alone.
      operationId: prices
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PricesRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Prices'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /estimate:
    post:
      tags:
      - prices
      summary: Estimate Level
      description: The demand level that a product's stock counts show.
      operationId: estimate
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EstimateRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Estimate'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plan:
    post:
      tags:
      - plans
      summary: Plan Range
      description: 'Prices for a whole range, from its rows: as JSON, as one file, or as a form of files.'
      operationId: plan
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlanRequest'
          application/octet-stream:
            schema:
              type: string
              format: binary
          multipart/form-data:
            schema:
              type: object
              properties:
                history:
                  type: string
                  format: binary
                past:
                  type: string
                  format: binary
                products:
                  type: string
                  format: binary
              required:
              - history
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlanAnswer'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      parameters:
      - name: rules
        in: query
        description: With a file, as JSON text. As in a parameter set, once for all.
        schema:
          type: string
          contentMediaType: application/json
      - name: review_every
        in: query
        description: With a file. Periods between price reviews. 1 by default.
        schema:
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          type: number
      - name: kind
        in: query
        description: With a file. The demand curve to fit.
        schema:
          enum:
          - linear
          - exponential
          - isoelastic
          type: string
      - name: elasticity
        in: query
        description: With a file, as JSON text. What is believed before the data. By default a typical
          one.
        schema:
          type: string
          contentMediaType: application/json
      - name: salvage_share
        in: query
        description: With a file. What a leftover fetches, as a share of its list price. Negative is a
          cost.
        schema:
          maximum: 1
          minimum: -10
          type: number
      - name: floor_at_cost
        in: query
        description: With a file. Never cut a price to below `cost`.
        schema:
          type: boolean
      - name: budget
        in: query
        description: 'With a file. The most to give away from now on: the expected units times list price
          less price.'
        schema:
          maximum: 1000000000000000.0
          minimum: 0
          type: number
      - name: target_sell_through
        in: query
        description: 'With a file. The share of the whole range''s units to have sold by the end: 0.9
          is 90%.'
        schema:
          exclusiveMinimum: 0
          maximum: 1
          type: number
      - name: currency
        in: query
        description: With a file. An ISO 4217 code, such as EUR. By default prices get the decimals that
          the rows show.
        schema:
          pattern: ^[A-Z]{3}$
          type: string
      - name: horizon
        in: query
        description: With a file. Periods left after the last row.
        schema:
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          type: number
      - name: ends_at
        in: query
        description: With a file. When selling stops, in place of `horizon`. A date sells through that
          day.
        schema:
          maxLength: 40
          type: string
      - name: decimal
        in: query
        description: 'With a file. The decimal mark: 1.234 is a little over one with point, and over a
          thousand with comma.'
        schema:
          enum:
          - point
          - comma
          type: string
      - name: separator
        in: query
        description: With a file. What stands between the columns of a text file.
        schema:
          enum:
          - comma
          - semicolon
          - tab
          - pipe
          type: string
      - name: encoding
        in: query
        description: With a file. A text file's encoding, such as cp1250.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sheet
        in: query
        description: With a file. The name of the workbook's sheet to read, or of the file in a zip of
          several.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: where
        in: query
        description: With a file. The rows to keep, such as Status=paid|shipped or Store!=web. Status=*
          keeps them all.
        schema:
          items:
            maxLength: 2000
            type: string
          maxItems: 20
          type: array
      - name: date
        in: query
        description: With a file. The column of dates, or of numbered periods.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: price
        in: query
        description: With a file. The column of prices charged for one unit.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sold
        in: query
        description: With a file. The column of units sold.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: stock
        in: query
        description: With a file. The column of units in stock, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: series
        in: query
        description: With a file. The columns that tell series apart, or none. sku:9 takes the first 9
          characters of sku.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 10
          type: array
      - name: date_order
        in: query
        description: With a file. The order of day, month and year in a date such as 02/01/2017.
        schema:
          enum:
          - dmy
          - mdy
          - ymd
          type: string
      - name: timezone
        in: query
        description: With a file. The shop's time zone, such as Europe/Oslo, for times that are in UTC
          or have an offset.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: year_starts
        in: query
        description: 'With a file. For numbered weeks: the first day of week 1 in any one fiscal year,
          such as 2024-02-04.'
        schema:
          pattern: ^\d{4}-\d\d-\d\d$
          type: string
      - name: revenue
        in: query
        description: With a file. The column of money taken, from which the price is derived.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: returns
        in: query
        description: With a file. The rows that are returns, whichever sign their units have, such as
          Type=R.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: discount
        in: query
        description: With a file. The column of discounts that are still to be taken off the price, or
          none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: discount_is
        in: query
        description: 'With a file. What a discount is: a percentage, money off each unit, or money off
          the row''s total.'
        schema:
          enum:
          - percent
          - each
          - total
          type: string
      - name: stock_at
        in: query
        description: With a file. Whether the stock was counted before its row's sales or after them.
        schema:
          enum:
          - opening
          - closing
          type: string
      - name: member
        in: query
        description: With a file. The columns of sizes or stores that share their series' price, or none.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 10
          type: array
      - name: category
        in: query
        description: With a file. The column that says which series are alike, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: list_price
        in: query
        description: With a file. The column of full prices, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: cost
        in: query
        description: With a file. The column of what a unit cost to buy, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: features
        in: query
        description: With a file. The columns of numbers or yes/no flags to control for, such as promotions.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 20
          type: array
      - name: period
        in: query
        description: With a file. The time unit. Shorter rows are summed up to it.
        schema:
          enum:
          - hour
          - day
          - week
          - month
          type: string
      - name: rows
        in: query
        description: 'With a file. What rows are: totals for periods (a gap is unknown), or till lines
          (a gap sold nothing).'
        schema:
          enum:
          - periods
          - lines
          type: string
      security:
      - key:
        - read
      - {}
  /plans:
    get:
      tags:
      - plans
      summary: List Plans
      description: The stored plans, in order of name.
      operationId: list_plans
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredPlans'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}:
    get:
      tags:
      - plans
      summary: Get Plan
      description: One plan's terms, and how far its season has come.
      operationId: get_plan
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredPlan'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
    put:
      tags:
      - plans
      summary: Put Plan
      description: Create a plan, or change its terms. Its rows stay, and its runs are then out of date.
      operationId: put_plan
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: If-Match
        in: header
        required: false
        schema:
          type: string
          description: Only if this `revision` is stored.
          title: If-Match
        description: Only if this `revision` is stored.
      - name: If-None-Match
        in: header
        required: false
        schema:
          type: string
          description: '`*`: only if nothing is stored.'
          title: If-None-Match
        description: '`*`: only if nothing is stored.'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlanTerms'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredPlan'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '201':
          description: Stored for the first time
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredPlan'
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '412':
          description: What is stored is not what the request expects
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
    delete:
      tags:
      - plans
      summary: Delete Plan
      description: Delete a plan, with its uploads, runs and approvals.
      operationId: delete_plan
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: If-Match
        in: header
        required: false
        schema:
          type: string
          description: Only if this `revision` is stored.
          title: If-Match
        description: Only if this `revision` is stored.
      - name: If-None-Match
        in: header
        required: false
        schema:
          type: string
          description: '`*`: only if nothing is stored.'
          title: If-None-Match
        description: '`*`: only if nothing is stored.'
      responses:
        '204':
          description: Successful Response
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '412':
          description: What is stored is not what the request expects
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /plans/{name}/uploads:
    get:
      tags:
      - plans
      summary: List Uploads
      description: The record of a plan's uploads, in order of time.
      operationId: list_uploads
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,16}-[0-9a-f]{0,32})?$
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      - name: order
        in: query
        required: false
        schema:
          enum:
          - oldest
          - newest
          type: string
          description: Which come first, by `at`.
          default: oldest
          title: Order
        description: Which come first, by `at`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Uploads'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}/uploads/{upload}:
    get:
      tags:
      - plans
      summary: Get Upload
      description: An upload's body as it was sent, whatever has been restated since.
      operationId: get_upload
      parameters:
      - name: upload
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Upload
        description: Its `id`.
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      responses:
        '200':
          description: The file
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}/sales:
    post:
      tags:
      - plans
      summary: Upload Sales
      description: Add the latest sales, or the whole season again. Rows sent twice count once.
      operationId: upload_sales
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: past
        in: query
        description: With a file. The rows are of an earlier season.
        schema:
          type: boolean
      - name: replace
        in: query
        description: With a file. Drop all the rows that were uploaded before, of this season or with
          `past` of that.
        schema:
          type: boolean
      - name: confirmed
        in: query
        description: With a file. Store the rows, however wrong they look.
        schema:
          type: boolean
      - name: decimal
        in: query
        description: 'With a file. The decimal mark: 1.234 is a little over one with point, and over a
          thousand with comma.'
        schema:
          enum:
          - point
          - comma
          type: string
      - name: separator
        in: query
        description: With a file. What stands between the columns of a text file.
        schema:
          enum:
          - comma
          - semicolon
          - tab
          - pipe
          type: string
      - name: encoding
        in: query
        description: With a file. A text file's encoding, such as cp1250.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sheet
        in: query
        description: With a file. The name of the workbook's sheet to read, or of the file in a zip of
          several.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: where
        in: query
        description: With a file. The rows to keep, such as Status=paid|shipped or Store!=web. Status=*
          keeps them all.
        schema:
          items:
            maxLength: 2000
            type: string
          maxItems: 20
          type: array
      - name: date
        in: query
        description: With a file. The column of dates, or of numbered periods.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: price
        in: query
        description: With a file. The column of prices charged for one unit.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sold
        in: query
        description: With a file. The column of units sold.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: stock
        in: query
        description: With a file. The column of units in stock, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: series
        in: query
        description: With a file. The columns that tell series apart, or none. sku:9 takes the first 9
          characters of sku.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 10
          type: array
      - name: date_order
        in: query
        description: With a file. The order of day, month and year in a date such as 02/01/2017.
        schema:
          enum:
          - dmy
          - mdy
          - ymd
          type: string
      - name: timezone
        in: query
        description: With a file. The shop's time zone, such as Europe/Oslo, for times that are in UTC
          or have an offset.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: year_starts
        in: query
        description: 'With a file. For numbered weeks: the first day of week 1 in any one fiscal year,
          such as 2024-02-04.'
        schema:
          pattern: ^\d{4}-\d\d-\d\d$
          type: string
      - name: revenue
        in: query
        description: With a file. The column of money taken, from which the price is derived.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: returns
        in: query
        description: With a file. The rows that are returns, whichever sign their units have, such as
          Type=R.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: discount
        in: query
        description: With a file. The column of discounts that are still to be taken off the price, or
          none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: discount_is
        in: query
        description: 'With a file. What a discount is: a percentage, money off each unit, or money off
          the row''s total.'
        schema:
          enum:
          - percent
          - each
          - total
          type: string
      - name: stock_at
        in: query
        description: With a file. Whether the stock was counted before its row's sales or after them.
        schema:
          enum:
          - opening
          - closing
          type: string
      - name: member
        in: query
        description: With a file. The columns of sizes or stores that share their series' price, or none.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 10
          type: array
      - name: category
        in: query
        description: With a file. The column that says which series are alike, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: list_price
        in: query
        description: With a file. The column of full prices, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: cost
        in: query
        description: With a file. The column of what a unit cost to buy, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: features
        in: query
        description: With a file. The columns of numbers or yes/no flags to control for, such as promotions.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 20
          type: array
      - name: period
        in: query
        description: With a file. The time unit. Shorter rows are summed up to it.
        schema:
          enum:
          - hour
          - day
          - week
          - month
          type: string
      - name: rows
        in: query
        description: 'With a file. What rows are: totals for periods (a gap is unknown), or till lines
          (a gap sold nothing).'
        schema:
          enum:
          - periods
          - lines
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SalesRequest'
          application/octet-stream:
            schema:
              type: string
              format: binary
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
        '201':
          description: Stored for the first time
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /plans/{name}/products:
    post:
      tags:
      - plans
      summary: Upload Products
      description: Replace the product list. Its stock counts as of the next run's last sales.
      operationId: upload_products
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: decimal
        in: query
        description: 'With a file. The decimal mark: 1.234 is a little over one with point, and over a
          thousand with comma.'
        schema:
          enum:
          - point
          - comma
          type: string
      - name: separator
        in: query
        description: With a file. What stands between the columns of a text file.
        schema:
          enum:
          - comma
          - semicolon
          - tab
          - pipe
          type: string
      - name: encoding
        in: query
        description: With a file. A text file's encoding, such as cp1250.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sheet
        in: query
        description: With a file. The name of the workbook's sheet to read, or of the file in a zip of
          several.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: date_order
        in: query
        description: With a file. The order of day, month and year in a date such as 02/01/2017.
        schema:
          enum:
          - dmy
          - mdy
          - ymd
          type: string
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProductListRequest'
          application/octet-stream:
            schema:
              type: string
              format: binary
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
        '201':
          description: Stored for the first time
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Upload'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /plans/{name}/runs:
    post:
      tags:
      - plans
      summary: Start Run
      description: Price the review after the latest sales. If nothing has changed, it is the run before.
      operationId: start_run
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      responses:
        '202':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Run'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
    get:
      tags:
      - plans
      summary: List Runs
      description: A plan's runs, in order of time.
      operationId: list_runs
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,16}-[0-9a-f]{0,32})?$
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      - name: order
        in: query
        required: false
        schema:
          enum:
          - oldest
          - newest
          type: string
          description: Which come first, by `at`.
          default: oldest
          title: Order
        description: Which come first, by `at`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Runs'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}/runs/{run}:
    get:
      tags:
      - plans
      summary: Get Run
      description: How far a run has come, and once it is done its totals.
      operationId: get_run
      parameters:
      - name: run
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Run
        description: Its `id`.
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Run'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}/runs/{run}/items:
    get:
      tags:
      - plans
      summary: List Run Items
      description: A run's list, filtered and sorted.
      operationId: list_run_items
      parameters:
      - name: run
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Run
        description: Its `id`.
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          pattern: ^[0-9]{0,9}$
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      - name: sort
        in: query
        required: false
        schema:
          enum:
          - list
          - series
          - current_price
          - price
          - percent_off
          - stock
          - cover
          - gain
          type: string
          description: '`list` is changes first, and then by gain.'
          default: list
          title: Sort
        description: '`list` is changes first, and then by gain.'
      - name: descending
        in: query
        required: false
        schema:
          type: boolean
          default: false
          title: Descending
      - name: search
        in: query
        required: false
        schema:
          type: string
          maxLength: 1100
          pattern: ^[^\x00]*$
          description: Text that the series contains, in any case.
          default: ''
          title: Search
        description: Text that the series contains, in any case.
      - name: category
        in: query
        required: false
        schema:
          type: string
          maxLength: 1100
          pattern: ^[^\x00]*$
          title: Category
      - name: change
        in: query
        required: false
        schema:
          type: boolean
          description: Only the items whose price is to change, or only the others.
          title: Change
        description: Only the items whose price is to change, or only the others.
      - name: warning
        in: query
        required: false
        schema:
          type: boolean
          description: Likewise, for those with a warning.
          title: Warning
        description: Likewise, for those with a warning.
      - name: action
        in: query
        required: false
        schema:
          enum:
          - approve
          - hold
          - override
          - none
          type: string
          description: Only those with this as their latest.
          title: Action
        description: Only those with this as their latest.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunItems'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}/runs/{run}/item:
    get:
      tags:
      - plans
      summary: Get Run Item
      description: One item, with its sizes and stores, its sales and its approvals.
      operationId: get_run_item
      parameters:
      - name: run
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Run
        description: Its `id`.
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: series
        in: query
        required: true
        schema:
          type: string
          maxLength: 1100
          pattern: ^[^\x00]*$
          title: Series
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ItemDetail'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}/runs/{run}/item/recomputed:
    get:
      tags:
      - plans
      summary: Recompute Run Item
      description: Make an item again, from its set and state as they were logged. Nothing is stored.
      operationId: recompute_run_item
      parameters:
      - name: run
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Run
        description: Its `id`.
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: series
        in: query
        required: true
        schema:
          type: string
          maxLength: 1100
          pattern: ^[^\x00]*$
          title: Series
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ItemRecomputation'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}/runs/{run}/approvals:
    post:
      tags:
      - plans
      summary: Approve Items
      description: 'Approve, hold or override items: all of them, or if one is refused none.'
      operationId: approve_items
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: run
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Run
        description: Its `id`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApprovalsRequest'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Approvals'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /plans/{name}/runs/{run}/export:
    get:
      tags:
      - plans
      summary: Export Changes
      description: The approved changes, with a row for each SKU. They are then taken to be on the shelves.
      operationId: export_changes
      parameters:
      - name: run
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Run
        description: Its `id`.
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      - name: format
        in: query
        required: false
        schema:
          enum:
          - csv
          - xlsx
          - woocommerce
          - shopify
          type: string
          default: csv
          title: Format
      - name: was
        in: query
        required: false
        schema:
          enum:
          - list_price
          - prior_price
          type: string
          description: The price to show struck through.
          default: list_price
          title: Was
        description: The price to show struck through.
      responses:
        '200':
          description: The file
          content:
            text/csv:
              schema:
                type: string
                format: binary
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /plans/{name}/results:
    get:
      tags:
      - plans
      summary: Get Results
      description: What the season has earned against its first forecast, and against the holdout.
      operationId: get_results
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The plan's name.
          examples:
          - winter
          title: Name
        description: The plan's name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SeasonResults'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /simulate:
    post:
      tags:
      - studies
      summary: Compare Strategies
      description: Compare pricing strategies on simulated demand.
      operationId: simulate
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SimulateRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Simulation'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /calibrate:
    post:
      tags:
      - studies
      summary: Fit History
      description: Fit a parameter set to each series of past sales, sent as JSON or a file.
      operationId: calibrate
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CalibrateRequest'
          application/octet-stream:
            schema:
              type: string
              format: binary
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalibrateAnswer'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      parameters:
      - name: kind
        in: query
        description: With a file. The demand curve to fit.
        schema:
          enum:
          - linear
          - exponential
          - isoelastic
          type: string
      - name: elasticity
        in: query
        description: With a file, as JSON text. What is believed before the data; {} is a typical one.
          With it, prices need not change.
        schema:
          type: string
          contentMediaType: application/json
      - name: horizon
        in: query
        description: With a file. Time units left to sell in. With it, the answer has whole `sets`, seasons
          included.
        schema:
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          type: number
      - name: points
        in: query
        description: With a file. How many of each series' latest rows to send back. Fewer, if all would
          pass 200,000.
        schema:
          maximum: 10000
          minimum: 0
          type: integer
      - name: decimal
        in: query
        description: 'With a file. The decimal mark: 1.234 is a little over one with point, and over a
          thousand with comma.'
        schema:
          enum:
          - point
          - comma
          type: string
      - name: separator
        in: query
        description: With a file. What stands between the columns of a text file.
        schema:
          enum:
          - comma
          - semicolon
          - tab
          - pipe
          type: string
      - name: encoding
        in: query
        description: With a file. A text file's encoding, such as cp1250.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sheet
        in: query
        description: With a file. The name of the workbook's sheet to read, or of the file in a zip of
          several.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: where
        in: query
        description: With a file. The rows to keep, such as Status=paid|shipped or Store!=web. Status=*
          keeps them all.
        schema:
          items:
            maxLength: 2000
            type: string
          maxItems: 20
          type: array
      - name: date
        in: query
        description: With a file. The column of dates, or of numbered periods.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: price
        in: query
        description: With a file. The column of prices charged for one unit.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sold
        in: query
        description: With a file. The column of units sold.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: stock
        in: query
        description: With a file. The column of units in stock, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: series
        in: query
        description: With a file. The columns that tell series apart, or none. sku:9 takes the first 9
          characters of sku.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 10
          type: array
      - name: date_order
        in: query
        description: With a file. The order of day, month and year in a date such as 02/01/2017.
        schema:
          enum:
          - dmy
          - mdy
          - ymd
          type: string
      - name: timezone
        in: query
        description: With a file. The shop's time zone, such as Europe/Oslo, for times that are in UTC
          or have an offset.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: year_starts
        in: query
        description: 'With a file. For numbered weeks: the first day of week 1 in any one fiscal year,
          such as 2024-02-04.'
        schema:
          pattern: ^\d{4}-\d\d-\d\d$
          type: string
      - name: revenue
        in: query
        description: With a file. The column of money taken, from which the price is derived.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: returns
        in: query
        description: With a file. The rows that are returns, whichever sign their units have, such as
          Type=R.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: discount
        in: query
        description: With a file. The column of discounts that are still to be taken off the price, or
          none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: discount_is
        in: query
        description: 'With a file. What a discount is: a percentage, money off each unit, or money off
          the row''s total.'
        schema:
          enum:
          - percent
          - each
          - total
          type: string
      - name: stock_at
        in: query
        description: With a file. Whether the stock was counted before its row's sales or after them.
        schema:
          enum:
          - opening
          - closing
          type: string
      - name: member
        in: query
        description: With a file. The columns of sizes or stores that share their series' price, or none.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 10
          type: array
      - name: category
        in: query
        description: With a file. The column that says which series are alike, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: list_price
        in: query
        description: With a file. The column of full prices, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: cost
        in: query
        description: With a file. The column of what a unit cost to buy, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: features
        in: query
        description: With a file. The columns of numbers or yes/no flags to control for, such as promotions.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 20
          type: array
      - name: period
        in: query
        description: With a file. The time unit. Shorter rows are summed up to it.
        schema:
          enum:
          - hour
          - day
          - week
          - month
          type: string
      - name: rows
        in: query
        description: 'With a file. What rows are: totals for periods (a gap is unknown), or till lines
          (a gap sold nothing).'
        schema:
          enum:
          - periods
          - lines
          type: string
      security:
      - key:
        - read
      - {}
  /backtest:
    post:
      tags:
      - studies
      summary: Replay History
      description: Replay strategies on past sales, sent as JSON or a file.
      operationId: backtest
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BacktestRequest'
          application/octet-stream:
            schema:
              type: string
              format: binary
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BacktestAnswer'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      parameters:
      - name: kind
        in: query
        description: With a file. The demand curve to fit.
        schema:
          enum:
          - linear
          - exponential
          - isoelastic
          type: string
      - name: elasticity
        in: query
        description: With a file, as JSON text. What is believed before the data. Given one, prices need
          never have changed.
        schema:
          type: string
          contentMediaType: application/json
      - name: start
        in: query
        description: With a file. Rows before this `t` are fitted, and the rest replayed. By default 70%
          are fitted.
        schema:
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          type: number
      - name: strategies
        in: query
        description: 'With a file, as JSON text. If left out or empty: optimal, then deterministic.'
        schema:
          type: string
          contentMediaType: application/json
      - name: horizon
        in: query
        description: With a file. Time units to sell in. By default to the history's end, or as far as
          is solvable.
        schema:
          maximum: 400
          minimum: 1
          type: integer
      - name: initial_stock
        in: query
        description: 'With a file. Units on hand at `start`. By default the stock last counted, or else
          what the fit expects

          to sell at recent prices.'
        schema:
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          type: number
      - name: review_every
        in: query
        description: With a file. Time units between price reviews.
        schema:
          maximum: 400
          minimum: 1
          type: integer
      - name: rules
        in: query
        description: With a file, as JSON text. By default, any of 11 evenly spaced prices from `min_price`
          to `max_price` may be charged.
        schema:
          type: string
          contentMediaType: application/json
      - name: disposal_cost
        in: query
        description: With a file. Currency paid for each unit unsold at the horizon. Negative is a salvage
          value.
        schema:
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          type: number
      - name: min_price
        in: query
        description: With a file. The lowest price allowed. With no `rules`, by default the lowest that
          the shop charged.
        schema:
          maximum: 1000000000000000.0
          minimum: 0
          type: number
      - name: max_price
        in: query
        description: With a file. The highest price allowed. With no `rules`, by default the highest that
          the shop charged.
        schema:
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          type: number
      - name: decimal
        in: query
        description: 'With a file. The decimal mark: 1.234 is a little over one with point, and over a
          thousand with comma.'
        schema:
          enum:
          - point
          - comma
          type: string
      - name: separator
        in: query
        description: With a file. What stands between the columns of a text file.
        schema:
          enum:
          - comma
          - semicolon
          - tab
          - pipe
          type: string
      - name: encoding
        in: query
        description: With a file. A text file's encoding, such as cp1250.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sheet
        in: query
        description: With a file. The name of the workbook's sheet to read, or of the file in a zip of
          several.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: where
        in: query
        description: With a file. The rows to keep, such as Status=paid|shipped or Store!=web. Status=*
          keeps them all.
        schema:
          items:
            maxLength: 2000
            type: string
          maxItems: 20
          type: array
      - name: date
        in: query
        description: With a file. The column of dates, or of numbered periods.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: price
        in: query
        description: With a file. The column of prices charged for one unit.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: sold
        in: query
        description: With a file. The column of units sold.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: stock
        in: query
        description: With a file. The column of units in stock, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: series
        in: query
        description: With a file. The columns that tell series apart, or none. sku:9 takes the first 9
          characters of sku.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 10
          type: array
      - name: date_order
        in: query
        description: With a file. The order of day, month and year in a date such as 02/01/2017.
        schema:
          enum:
          - dmy
          - mdy
          - ymd
          type: string
      - name: timezone
        in: query
        description: With a file. The shop's time zone, such as Europe/Oslo, for times that are in UTC
          or have an offset.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: year_starts
        in: query
        description: 'With a file. For numbered weeks: the first day of week 1 in any one fiscal year,
          such as 2024-02-04.'
        schema:
          pattern: ^\d{4}-\d\d-\d\d$
          type: string
      - name: revenue
        in: query
        description: With a file. The column of money taken, from which the price is derived.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: returns
        in: query
        description: With a file. The rows that are returns, whichever sign their units have, such as
          Type=R.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: discount
        in: query
        description: With a file. The column of discounts that are still to be taken off the price, or
          none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: discount_is
        in: query
        description: 'With a file. What a discount is: a percentage, money off each unit, or money off
          the row''s total.'
        schema:
          enum:
          - percent
          - each
          - total
          type: string
      - name: stock_at
        in: query
        description: With a file. Whether the stock was counted before its row's sales or after them.
        schema:
          enum:
          - opening
          - closing
          type: string
      - name: member
        in: query
        description: With a file. The columns of sizes or stores that share their series' price, or none.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 10
          type: array
      - name: category
        in: query
        description: With a file. The column that says which series are alike, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: list_price
        in: query
        description: With a file. The column of full prices, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: cost
        in: query
        description: With a file. The column of what a unit cost to buy, or none.
        schema:
          maxLength: 200
          minLength: 1
          type: string
      - name: features
        in: query
        description: With a file. The columns of numbers or yes/no flags to control for, such as promotions.
        schema:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 20
          type: array
      - name: period
        in: query
        description: With a file. The time unit. Shorter rows are summed up to it.
        schema:
          enum:
          - hour
          - day
          - week
          - month
          type: string
      - name: rows
        in: query
        description: 'With a file. What rows are: totals for periods (a gap is unknown), or till lines
          (a gap sold nothing).'
        schema:
          enum:
          - periods
          - lines
          type: string
      security:
      - key:
        - read
      - {}
  /parameter-sets:
    get:
      tags:
      - parameter sets
      summary: List Parameter Sets
      description: The sets that a request can name, in order of name.
      operationId: list_parameter_sets
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ParameterSets'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /parameter-sets/{name}:
    get:
      tags:
      - parameter sets
      summary: Get Parameter Set
      description: One set, and how it was solved.
      operationId: get_parameter_set
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The set's name.
          examples:
          - paper
          title: Name
        description: The set's name.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ParameterSet'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
    put:
      tags:
      - parameter sets
      summary: Put Parameter Set
      description: Solve a set and store it. If either fails, the set by that name goes on serving.
      operationId: put_parameter_set
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The set's name.
          examples:
          - hats
          title: Name
        description: The set's name.
      - name: If-Match
        in: header
        required: false
        schema:
          type: string
          description: Only if this `revision` is stored.
          title: If-Match
        description: Only if this `revision` is stored.
      - name: If-None-Match
        in: header
        required: false
        schema:
          type: string
          description: '`*`: only if nothing is stored.'
          title: If-None-Match
        description: '`*`: only if nothing is stored.'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Parameters'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ParameterSet'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '201':
          description: Stored for the first time
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ParameterSet'
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '412':
          description: What is stored is not what the request expects
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
    delete:
      tags:
      - parameter sets
      summary: Delete Parameter Set
      description: Delete a stored set that no product uses. Logged decisions keep their copy of it.
      operationId: delete_parameter_set
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The set's name.
          examples:
          - hats
          title: Name
        description: The set's name.
      - name: If-Match
        in: header
        required: false
        schema:
          type: string
          description: Only if this `revision` is stored.
          title: If-Match
        description: Only if this `revision` is stored.
      - name: If-None-Match
        in: header
        required: false
        schema:
          type: string
          description: '`*`: only if nothing is stored.'
          title: If-None-Match
        description: '`*`: only if nothing is stored.'
      responses:
        '204':
          description: Successful Response
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '412':
          description: What is stored is not what the request expects
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /parameter-sets/{name}/grid:
    get:
      tags:
      - parameter sets
      summary: Get Grid
      description: A sample of a set's prices, for plotting.
      operationId: get_grid
      parameters:
      - name: name
        in: path
        required: true
        schema:
          type: string
          description: The set's name.
          examples:
          - paper
          title: Name
        description: The set's name.
      - name: policy
        in: query
        required: false
        schema:
          enum:
          - optimal
          - deterministic
          - asymptotic
          - rounded
          type: string
          default: optimal
          title: Policy
      - name: times
        in: query
        required: false
        schema:
          type: integer
          maximum: 200
          minimum: 1
          description: 'How many times, evenly spaced from 0 up to the horizon. With reviews: at most
            this many.'
          default: 20
          title: Times
        description: 'How many times, evenly spaced from 0 up to the horizon. With reviews: at most this
          many.'
      - name: stocks
        in: query
        required: false
        schema:
          type: integer
          maximum: 200
          minimum: 1
          description: How many stock levels, evenly spaced up to `max_stock`. Rounded, with `whole_units`.
          default: 40
          title: Stocks
        description: How many stock levels, evenly spaced up to `max_stock`. Rounded, with `whole_units`.
      - name: max_stock
        in: query
        required: false
        schema:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          description: In units. By default, the set's `initial_stock`. Members share it out by their
            shares.
          title: Max Stock
        description: In units. By default, the set's `initial_stock`. Members share it out by their shares.
      - name: g
        in: query
        required: false
        schema:
          type: number
          maximum: 1000000000000000.0
          minimum: 0
          description: The demand level.
          default: 1
          title: G
        description: The demand level.
      - name: current_price
        in: query
        required: false
        schema:
          type: number
          maximum: 1000000000000000.0
          minimum: 0
          description: 'For a set with rules: the price being charged. Without it any rung is allowed.'
          title: Current Price
        description: 'For a set with rules: the price being charged. Without it any rung is allowed.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Grid'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /products:
    get:
      tags:
      - products
      summary: List Products
      description: The stored products, each with its latest count and decision.
      operationId: list_products
      parameters:
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          maxLength: 1100
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      - name: search
        in: query
        required: false
        schema:
          type: string
          maxLength: 200
          pattern: ^[^\x00]*$
          description: Text that the id contains, in any case.
          default: ''
          title: Search
        description: Text that the id contains, in any case.
      - name: parameter_set
        in: query
        required: false
        schema:
          type: string
          minLength: 1
          maxLength: 200
          pattern: ^[^/\x00-\x1f\x7f]+$
          description: Only the products that use this set.
          title: Parameter Set
        description: Only the products that use this set.
      - name: needs_change
        in: query
        required: false
        schema:
          type: boolean
          description: Only the products whose advised price is not on the shelf, or only the others.
          title: Needs Change
        description: Only the products whose advised price is not on the shelf, or only the others.
      - name: order
        in: query
        required: false
        schema:
          enum:
          - id
          - attention
          type: string
          description: '`attention`: first those that need a price change, then those with warnings.'
          default: id
          title: Order
        description: '`attention`: first those that need a price change, then those with warnings.'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Products'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
    post:
      tags:
      - products
      summary: Put Products
      description: Create or change many products. One that is refused fails alone.
      operationId: put_products
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProductsRequest'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ProductResults'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /products/{id}:
    get:
      tags:
      - products
      summary: Get Product
      description: One product, with its latest count and decision.
      operationId: get_product
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
    put:
      tags:
      - products
      summary: Put Product
      description: Create a product, or change its terms. Its counts and decisions stay.
      operationId: put_product
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      - name: If-Match
        in: header
        required: false
        schema:
          type: string
          description: Only if this `revision` is stored.
          title: If-Match
        description: Only if this `revision` is stored.
      - name: If-None-Match
        in: header
        required: false
        schema:
          type: string
          description: '`*`: only if nothing is stored.'
          title: If-None-Match
        description: '`*`: only if nothing is stored.'
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProductRequest'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '201':
          description: Stored for the first time
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Product'
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '412':
          description: What is stored is not what the request expects
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
    delete:
      tags:
      - products
      summary: Delete Product
      description: Delete a product and withdraw its counts. They and its decisions can still be read.
      operationId: delete_product
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      - name: If-Match
        in: header
        required: false
        schema:
          type: string
          description: Only if this `revision` is stored.
          title: If-Match
        description: Only if this `revision` is stored.
      - name: If-None-Match
        in: header
        required: false
        schema:
          type: string
          description: '`*`: only if nothing is stored.'
          title: If-None-Match
        description: '`*`: only if nothing is stored.'
      responses:
        '204':
          description: Successful Response
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '412':
          description: What is stored is not what the request expects
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /products/{id}/observations:
    post:
      tags:
      - products
      summary: Add Observation
      description: Store a stock count. Sending it again changes nothing, unless that adds a flag.
      operationId: add_observation
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CountRequest'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredCount'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '201':
          description: Stored for the first time
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredCount'
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
    get:
      tags:
      - products
      summary: List Observations
      description: A product's counts, in order of time.
      operationId: list_observations
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,16}-[0-9a-f]{0,32})?$
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      - name: order
        in: query
        required: false
        schema:
          enum:
          - oldest
          - newest
          type: string
          description: Which come first, by `at`.
          default: oldest
          title: Order
        description: Which come first, by `at`.
      - name: withdrawn
        in: query
        required: false
        schema:
          type: boolean
          description: Include those that were withdrawn.
          default: false
          title: Withdrawn
        description: Include those that were withdrawn.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredCounts'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /observations:
    post:
      tags:
      - products
      summary: Add Observations
      description: Store counts of many products. One that is refused fails alone.
      operationId: add_observations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CountsRequest'
        required: true
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CountResults'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /products/{id}/observations/{observation}:
    delete:
      tags:
      - products
      summary: Withdraw Observation
      description: Withdraw a mistaken count. It stays in the record, and its time is free for another.
      operationId: withdraw_observation
      parameters:
      - name: observation
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Observation
        description: Its `id`.
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StoredCount'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /products/{id}/prices:
    post:
      tags:
      - products
      summary: Add Shelf Price
      description: Store the shelf price from a time on. Sending it again changes nothing.
      operationId: add_shelf_price
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ShelfPriceRequest'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ShelfPrice'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '201':
          description: Stored for the first time
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ShelfPrice'
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
    get:
      tags:
      - products
      summary: List Shelf Prices
      description: A product's shelf prices, in order of time.
      operationId: list_shelf_prices
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,16}-[0-9a-f]{0,32})?$
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      - name: order
        in: query
        required: false
        schema:
          enum:
          - oldest
          - newest
          type: string
          description: Which come first, by `at`.
          default: oldest
          title: Order
        description: Which come first, by `at`.
      - name: withdrawn
        in: query
        required: false
        schema:
          type: boolean
          description: Include those that were withdrawn.
          default: false
          title: Withdrawn
        description: Include those that were withdrawn.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ShelfPrices'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /products/{id}/prices/{price}:
    delete:
      tags:
      - products
      summary: Withdraw Shelf Price
      description: Withdraw a mistaken shelf price. It stays in the record, and its time is free for another.
      operationId: withdraw_shelf_price
      parameters:
      - name: price
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Price
        description: Its `id`.
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ShelfPrice'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /products/{id}/decisions:
    post:
      tags:
      - decisions
      summary: Make Decision
      description: The price to charge. It is logged before it is given.
      operationId: make_decision
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          pattern: ^[ -~]{1,255}$
          description: A product that has a decision under this key gets that one again.
          title: Idempotency-Key
        description: A product that has a decision under this key gets that one again.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DecisionRequest'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
    get:
      tags:
      - decisions
      summary: List Decisions
      description: A product's decisions, in order of `at`. They outlast the product.
      operationId: list_decisions
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,16}-[0-9a-f]{0,32})?$
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      - name: order
        in: query
        required: false
        schema:
          enum:
          - oldest
          - newest
          type: string
          description: Which come first, by `at`.
          default: oldest
          title: Order
        description: Which come first, by `at`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decisions'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /decisions:
    post:
      tags:
      - decisions
      summary: Make Decisions
      description: Prices for many products. One that cannot be priced fails alone.
      operationId: make_decisions
      parameters:
      - name: Idempotency-Key
        in: header
        required: false
        schema:
          type: string
          pattern: ^[ -~]{1,255}$
          description: A product that has a decision under this key gets that one again.
          title: Idempotency-Key
        description: A product that has a decision under this key gets that one again.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DecisionsRequest'
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DecisionResults'
        '400':
          description: The request cannot be read
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '413':
          description: The body is over the limit
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '415':
          description: The body is not of a type that this route reads
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - write
      - {}
  /products/{id}/decisions/{decision}:
    get:
      tags:
      - decisions
      summary: Get Decision
      description: One decision, as it was given.
      operationId: get_decision
      parameters:
      - name: decision
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Decision
        description: Its `id`.
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Decision'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /products/{id}/decisions/{decision}/recomputed:
    get:
      tags:
      - decisions
      summary: Recompute Decision
      description: Make a logged decision again, from the set and the counts as they were. Nothing is
        stored.
      operationId: recompute_decision
      parameters:
      - name: decision
        in: path
        required: true
        schema:
          type: string
          pattern: ^[0-9a-f]{1,32}$
          description: Its `id`.
          title: Decision
        description: Its `id`.
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recomputation'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /healthz:
    get:
      tags:
      - operations
      summary: Health
      description: The process is alive.
      operationId: health
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
  /readyz:
    get:
      tags:
      - operations
      summary: Ready
      description: The solvers are compiled and the configured sets checked. Until then, requests wait.
      operationId: ready
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '503':
          description: The service has no room for this now
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
  /metrics:
    get:
      tags:
      - operations
      summary: Metrics
      description: Metrics in Prometheus's text format.
      operationId: metrics
      responses:
        '200':
          description: Successful Response
          content:
            text/plain:
              schema:
                type: string
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /products/{id}/state:
    get:
      tags:
      - products
      summary: Get Product State
      description: What the product's counts show, as of the latest.
      operationId: get_product_state
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StateReport'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
  /products/{id}/levels:
    get:
      tags:
      - products
      summary: List Demand Levels
      description: The demand level as it was estimated at each count of the season.
      operationId: list_demand_levels
      parameters:
      - name: id
        in: path
        required: true
        schema:
          type: string
          description: The product's id, percent-encoded.
          examples:
          - coat-1
          title: Id
        description: The product's id, percent-encoded.
      - name: limit
        in: query
        required: false
        schema:
          type: integer
          maximum: 1000
          minimum: 1
          description: The most items to return.
          default: 100
          title: Limit
        description: The most items to return.
      - name: cursor
        in: query
        required: false
        schema:
          type: string
          pattern: ^([0-9]{1,16}-[0-9a-f]{0,32})?$
          description: The `next` of the page before.
          default: ''
          title: Cursor
        description: The `next` of the page before.
      - name: order
        in: query
        required: false
        schema:
          enum:
          - oldest
          - newest
          type: string
          description: Which come first, by `at`.
          default: oldest
          title: Order
        description: Which come first, by `at`.
      responses:
        '200':
          description: Successful Response
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DemandLevels'
        '404':
          description: There is nothing by that name
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '422':
          description: The input cannot be used
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '503':
          description: The service has no room for this now
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
          headers:
            Retry-After:
              description: Seconds to wait.
              required: true
              schema:
                type: integer
        '409':
          description: What is stored does not allow this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '401':
          description: The request has no valid API key
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
        '403':
          description: The caller may not do this
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/Problem'
      security:
      - key:
        - read
      - {}
components:
  schemas:
    Accuracy:
      properties:
        mean_absolute_error:
          type: number
          title: Mean Absolute Error
          description: 'In log sales: 0.1 is about 10%.'
        coverage:
          type: number
          title: Coverage
          description: The share of rows within the 90% interval.
      type: object
      required:
      - mean_absolute_error
      - coverage
      title: Accuracy
      description: How well one way of tracking the level forecast each next row, given its real price.
    Advice:
      properties:
        at:
          type: string
          format: date-time
          title: At
        price:
          anyOf:
          - type: number
          - type: 'null'
          title: Price
        held_back:
          type: boolean
          title: Held Back
          default: false
        product_version:
          anyOf:
          - type: integer
          - type: 'null'
          title: Product Version
          description: As in its `inputs`.
      type: object
      required:
      - at
      - price
      title: Advice
      description: An earlier decision.
    Alternative:
      properties:
        price:
          type: number
          title: Price
          description: In the set's currency.
        value:
          type: number
          title: Value
          description: Expected profit still to come, in currency. Compare it with the answer's `value`.
        breaks:
          anyOf:
          - type: string
            enum:
            - min_price
            - max_price
            - ladder
            - markdown_only
            - min_step
            - max_step
            - max_changes
            - min_hold
            - frozen
            - change_cost
            - target_sell_through
          - type: 'null'
          title: Breaks
          description: The rule that forbids this price now. Null if it is allowed.
      type: object
      required:
      - price
      - value
      - breaks
      title: Alternative
      description: Charging another price until the next review, and following the policy from then on.
    Approval:
      properties:
        series:
          type: string
          title: Series
        action:
          type: string
          enum:
          - approve
          - hold
          - override
          title: Action
        price:
          type: number
          title: Price
          description: The one to charge.
        cost:
          type: number
          title: Cost
          description: The profit that is expected to be lost against the advice, if later advice is followed.
        breaks:
          anyOf:
          - type: string
            enum:
            - min_price
            - max_price
            - ladder
            - markdown_only
            - min_step
            - max_step
            - max_changes
            - min_hold
            - frozen
            - change_cost
            - target_sell_through
            - floor_at_cost
          - type: 'null'
          title: Breaks
          description: The rule that the price breaks.
        note:
          anyOf:
          - type: string
          - type: 'null'
          title: Note
        key:
          anyOf:
          - type: string
          - type: 'null'
          title: Key
          description: The start of the SHA-256 digest of the API key that was used.
        at:
          type: string
          format: date-time
          title: At
      type: object
      required:
      - series
      - action
      - price
      - cost
      - breaks
      - note
      - key
      - at
      title: Approval
      description: What someone decided for an item.
    Approvals:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Approval'
          type: array
          title: Items
          description: In the order of the request, and then the rest.
        approvals:
          $ref: '#/components/schemas/Tally'
          description: For the whole run.
      type: object
      required:
      - items
      - approvals
      title: Approvals
    ApprovalsRequest:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Verdict'
          type: array
          maxItems: 10000
          title: Items
          description: Each for another series.
        approve_rest:
          type: boolean
          title: Approve Rest
          description: Also approve every change that nobody has decided on.
          default: false
        preview:
          type: boolean
          title: Preview
          description: Say what each would cost and break, and store nothing.
          default: false
      additionalProperties: false
      type: object
      title: ApprovalsRequest
      description: Decisions on a run's items. A later one for the same item replaces the earlier.
      examples:
      - items:
        - action: hold
          note: In the window
          series: coat
    BacktestAnswer:
      properties:
        start:
          type: number
          title: Start
          description: The `t` of the first row that was not fitted.
        horizon:
          type: integer
          title: Horizon
          description: Time units replayed.
        time_unit:
          anyOf:
          - type: string
            enum:
            - hour
            - day
            - week
            - month
          - type: 'null'
          title: Time Unit
          description: The length of one row, where the history says.
        real:
          $ref: '#/components/schemas/Earnings'
          description: What the real prices and sales made of the same stock.
        strategies:
          items:
            $ref: '#/components/schemas/StrategyEarnings'
          type: array
          title: Strategies
          description: Their ranges have the elasticities of all series at the same end.
        forecasts:
          anyOf:
          - $ref: '#/components/schemas/Forecasts'
          - type: 'null'
          description: Over every series with a fit, replayed or not. Null if every later row is a stock-out.
        series:
          items:
            $ref: '#/components/schemas/SeriesBacktest'
          type: array
          title: Series
        refused:
          items:
            $ref: '#/components/schemas/Refusal'
          type: array
          title: Refused
          description: The series that were not replayed, and why.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        file:
          anyOf:
          - $ref: '#/components/schemas/FileReport'
          - type: 'null'
          description: How the file was read. Null for JSON.
      type: object
      required:
      - start
      - horizon
      - time_unit
      - real
      - strategies
      - forecasts
      - series
      - refused
      - warnings
      - file
      title: BacktestAnswer
      description: Totals over the series that were replayed, and then each of them.
    BacktestRequest:
      properties:
        history:
          items:
            $ref: '#/components/schemas/HistoryRow'
          type: array
          maxItems: 250000
          minItems: 1
          title: History
          description: In any order.
        time_unit:
          anyOf:
          - $ref: '#/components/schemas/BacktestRequestTimeUnit'
          - type: 'null'
          title: Time Unit
          description: The length of one row.
        kind:
          description: The demand curve to fit.
          default: exponential
          $ref: '#/components/schemas/BacktestRequestKind'
        elasticity:
          anyOf:
          - $ref: '#/components/schemas/Elasticity'
          - type: 'null'
          description: What is believed before the data. Given one, prices need never have changed.
        start:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Start
          description: Rows before this `t` are fitted, and the rest replayed. By default 70% are fitted.
        strategies:
          items:
            $ref: '#/components/schemas/Strategy'
          type: array
          maxItems: 8
          title: Strategies
          description: 'If left out or empty: optimal, then deterministic.'
        horizon:
          anyOf:
          - type: integer
            maximum: 400.0
            minimum: 1.0
          - type: 'null'
          title: Horizon
          description: Time units to sell in. By default to the history's end, or as far as is solvable.
        initial_stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Initial Stock
          description: 'Units on hand at `start`. By default the stock last counted, or else what the
            fit expects

            to sell at recent prices.'
        review_every:
          type: integer
          maximum: 400.0
          minimum: 1.0
          title: Review Every
          description: Time units between price reviews.
          default: 1
        rules:
          anyOf:
          - $ref: '#/components/schemas/Rules'
          - type: 'null'
          description: By default, any of 11 evenly spaced prices from `min_price` to `max_price` may
            be charged.
        disposal_cost:
          type: number
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          title: Disposal Cost
          description: Currency paid for each unit unsold at the horizon. Negative is a salvage value.
          default: 0.0
        min_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Min Price
          description: The lowest price allowed. With no `rules`, by default the lowest that the shop
            charged.
        max_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Max Price
          description: The highest price allowed. With no `rules`, by default the highest that the shop
            charged.
      additionalProperties: false
      type: object
      required:
      - history
      title: BacktestRequest
      description: Past sales, and the strategies to run on their later part.
      examples:
      - history:
        - price: 10
          sold: 203
          t: 0
        - price: 8
          sold: 310
          t: 1
        - price: 10
          sold: 189
          t: 2
        - price: 12
          sold: 141
          t: 3
        - price: 9
          sold: 236
          t: 4
        - price: 10
          sold: 214
          t: 5
        - price: 8
          sold: 287
          t: 6
        - price: 12
          sold: 128
          t: 7
        - price: 10
          sold: 196
          t: 8
        - price: 9
          sold: 259
          t: 9
        - price: 12
          sold: 137
          t: 10
        - price: 8
          sold: 305
          t: 11
        - price: 10
          sold: 192
          t: 12
        - price: 9
          sold: 248
          t: 13
        - price: 12
          sold: 126
          t: 14
        - price: 10
          sold: 207
          t: 15
        initial_stock: 900
    BacktestRequestKind:
      type: string
      enum:
      - linear
      - exponential
      - isoelastic
    BacktestRequestTimeUnit:
      type: string
      enum:
      - hour
      - day
      - week
      - month
    Band:
      properties:
        t:
          type: number
          title: T
          description: Time since the start, in the set's time units.
        q05:
          type: number
          title: Q05
        q50:
          type: number
          title: Q50
        q95:
          type: number
          title: Q95
      type: object
      required:
      - t
      - q05
      - q50
      - q95
      title: Band
      description: Quantiles at one time, over the first 10,000 paths. q05 is the 5% quantile.
    CalibrateAnswer:
      properties:
        series:
          items:
            $ref: '#/components/schemas/Fit'
          type: array
          title: Series
        refused:
          items:
            $ref: '#/components/schemas/Refusal'
          type: array
          title: Refused
        pooled:
          anyOf:
          - $ref: '#/components/schemas/Quantities'
          - type: 'null'
          description: What is typical of the series. Null if there is only one.
        categories:
          items:
            $ref: '#/components/schemas/CategoryFit'
          type: array
          title: Categories
        elasticity_sources:
          anyOf:
          - $ref: '#/components/schemas/ElasticitySources'
          - type: 'null'
        time_unit:
          anyOf:
          - type: string
            enum:
            - hour
            - day
            - week
            - month
          - type: 'null'
          title: Time Unit
          description: The length of one row, where the history says.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        sets:
          additionalProperties:
            $ref: '#/components/schemas/Parameters'
          type: object
          title: Sets
          description: 'Only with a `horizon`: a parameter set for each series, unless that is too long
            for it.'
        points:
          items:
            $ref: '#/components/schemas/Points'
          type: array
          title: Points
          description: 'Only if asked for: each series'' latest rows, as they were read.'
        file:
          anyOf:
          - $ref: '#/components/schemas/FileReport'
          - type: 'null'
          description: How the file was read. Null for JSON.
      type: object
      required:
      - series
      - refused
      - pooled
      - time_unit
      - warnings
      - file
      title: CalibrateAnswer
      description: A fit for each series.
    CalibrateRequest:
      properties:
        history:
          items:
            $ref: '#/components/schemas/HistoryRow'
          type: array
          maxItems: 250000
          minItems: 1
          title: History
          description: In any order.
        time_unit:
          anyOf:
          - $ref: '#/components/schemas/CalibrateRequestTimeUnit'
          - type: 'null'
          title: Time Unit
          description: The length of one row.
        kind:
          description: The demand curve to fit.
          default: exponential
          $ref: '#/components/schemas/CalibrateRequestKind'
        elasticity:
          anyOf:
          - $ref: '#/components/schemas/Elasticity'
          - type: 'null'
          description: What is believed before the data; {} is a typical one. With it, prices need not
            change.
        horizon:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Horizon
          description: Time units left to sell in. With it, the answer has whole `sets`, seasons included.
        points:
          type: integer
          maximum: 10000.0
          minimum: 0.0
          title: Points
          description: How many of each series' latest rows to send back. Fewer, if all would pass 200,000.
          default: 0
      additionalProperties: false
      type: object
      required:
      - history
      title: CalibrateRequest
      description: Past sales to fit.
      examples:
      - history:
        - price: 10
          sold: 203
          t: 0
        - price: 8
          sold: 310
          t: 1
        - price: 10
          sold: 189
          t: 2
        - price: 12
          sold: 141
          t: 3
        - price: 9
          sold: 236
          t: 4
        - price: 10
          sold: 214
          t: 5
        - price: 8
          sold: 287
          t: 6
        - price: 12
          sold: 128
          t: 7
        - price: 10
          sold: 196
          t: 8
        - price: 9
          sold: 259
          t: 9
        - price: 12
          sold: 137
          t: 10
        - price: 8
          sold: 305
          t: 11
        - price: 10
          sold: 192
          t: 12
        - price: 9
          sold: 248
          t: 13
        - price: 12
          sold: 126
          t: 14
        - price: 10
          sold: 207
          t: 15
    CalibrateRequestKind:
      type: string
      enum:
      - linear
      - exponential
      - isoelastic
    CalibrateRequestTimeUnit:
      type: string
      enum:
      - hour
      - day
      - week
      - month
    CategoryFit:
      properties:
        name:
          anyOf:
          - type: string
          - type: 'null'
          title: Name
          description: Null for the series that have none.
        series:
          type: integer
          title: Series
        elasticity:
          type: number
          title: Elasticity
          description: At the list price, or for a linear curve at the mean price.
        elasticity_error:
          type: number
          title: Elasticity Error
          description: A standard error, as is `trend_error`.
        trend:
          anyOf:
          - type: number
          - type: 'null'
          title: Trend
          description: The growth of log demand in a time unit. Null where the level reverts.
        trend_error:
          anyOf:
          - type: number
          - type: 'null'
          title: Trend Error
      type: object
      required:
      - name
      - series
      - elasticity
      - elasticity_error
      - trend
      - trend_error
      title: CategoryFit
      description: What is typical of a category, and so of a new product in it.
    Clearing:
      properties:
        price:
          type: number
          title: Price
        expected_leftover:
          type: number
          title: Expected Leftover
        cost:
          type: number
          title: Cost
          description: How much less it would earn.
      type: object
      required:
      - price
      - expected_leftover
      - cost
      title: Clearing
      description: A lower price from now to the end, which would leave less.
    ColumnsUsed:
      properties:
        date:
          type: string
          title: Date
        price:
          anyOf:
          - type: string
          - type: 'null'
          title: Price
          description: Absent where the price is revenue over units sold.
        sold:
          type: string
          title: Sold
          description: That of the money, where the units are money over price.
        revenue:
          anyOf:
          - type: string
          - type: 'null'
          title: Revenue
        stock:
          anyOf:
          - type: string
          - type: 'null'
          title: Stock
        series:
          items:
            type: string
          type: array
          title: Series
        features:
          items:
            type: string
          type: array
          title: Features
        member:
          items:
            type: string
          type: array
          title: Member
        category:
          anyOf:
          - type: string
          - type: 'null'
          title: Category
        list_price:
          anyOf:
          - type: string
          - type: 'null'
          title: List Price
        cost:
          anyOf:
          - type: string
          - type: 'null'
          title: Cost
        discount:
          anyOf:
          - type: string
          - type: 'null'
          title: Discount
      type: object
      required:
      - date
      - price
      - sold
      - revenue
      - stock
      - series
      - features
      title: ColumnsUsed
      description: The headings of the columns that were read.
    Comparison:
      properties:
        strategy:
          type: integer
          title: Strategy
          description: The later strategy's position in `strategies`.
        relative_loss:
          anyOf:
          - $ref: '#/components/schemas/Statistics'
          - type: 'null'
          description: 1 − its profit / the first's. Null if the first's profit is 0 on every path.
        absolute_difference:
          $ref: '#/components/schemas/Statistics'
          description: The first's profit less its own, in currency.
        histogram:
          anyOf:
          - $ref: '#/components/schemas/Histogram'
          - type: 'null'
          description: Of `relative_loss`.
        win_rate:
          type: number
          title: Win Rate
          description: The share of paths on which the later strategy earns more than the first.
        price_difference:
          items:
            $ref: '#/components/schemas/Band'
          type: array
          title: Price Difference
          description: The first's price less its own, where both have stock.
      type: object
      required:
      - strategy
      - relative_loss
      - absolute_difference
      - histogram
      - win_rate
      - price_difference
      title: Comparison
      description: A later strategy against the first, path by path. Positive means that the first is
        ahead.
    CountRequest:
      properties:
        at:
          type: string
          maxLength: 40
          title: At
          description: 'When the stock was counted: an ISO 8601 time, by default in the product''s time
            zone.'
        stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Stock
          description: Units counted.
        stocks:
          anyOf:
          - additionalProperties:
              type: number
              maximum: 1000000000000000.0
              minimum: 0.0
            type: object
            maxProperties: 5000
          - type: 'null'
          title: Stocks
          description: 'For a set with `members`, in place of `stock`: the units counted of each.'
        price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Price
          description: The price charged since the previous count. The first count may omit it.
        sold:
          title: Sold
          description: 'Units sold since the previous count, less returns: in all, or by member. Trusted
            over the

            change in stock.'
          if: false
          else:
            anyOf:
            - if: false
              else:
                oneOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                - additionalProperties:
                    type: number
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                  type: object
                  maxProperties: 5000
            - type: 'null'
          x-nullable: true
        received:
          title: Received
          description: 'Units delivered since the previous count: in all, or by member.'
          if: false
          else:
            anyOf:
            - if: false
              else:
                oneOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: 0.0
                - additionalProperties:
                    type: number
                    maximum: 1000000000000000.0
                    minimum: 0.0
                  type: object
                  maxProperties: 5000
            - type: 'null'
          x-nullable: true
        promotion:
          type: boolean
          title: Promotion
          description: The price was temporary. It explains the sales, and the rules ignore it.
          default: false
        confirmed:
          type: boolean
          title: Confirmed
          description: Believe this count, however unlikely it looks.
          default: false
      additionalProperties: false
      type: object
      required:
      - at
      title: CountRequest
      description: A stock count, and what happened since the previous one.
      examples:
      - at: 2026-10-12T00:00
        price: 40
        stock: 955
    CountResults:
      properties:
        items:
          items:
            anyOf:
            - $ref: '#/components/schemas/StoredCount'
            - $ref: '#/components/schemas/Failure'
          type: array
          title: Items
          description: In the order of the request.
      type: object
      required:
      - items
      title: CountResults
    CountsRequest:
      properties:
        items:
          items:
            $ref: '#/components/schemas/ProductCount'
          type: array
          maxItems: 1000
          title: Items
          description: In any order.
      additionalProperties: false
      type: object
      required:
      - items
      title: CountsRequest
      description: Stock counts of many products.
      examples:
      - items:
        - at: 2026-10-12T00:00
          price: 40
          product: coat-1
          stock: 955
    Decision:
      properties:
        id:
          type: string
          title: Id
        product:
          type: string
          title: Product
        at:
          type: string
          format: date-time
          title: At
          description: The time that the price is for.
        decided_at:
          type: string
          format: date-time
          title: Decided At
        status:
          type: string
          enum:
          - selling
          - sold_out
          - ended
          title: Status
        price:
          anyOf:
          - type: number
          - type: 'null'
          title: Price
          description: Rounded to the currency. Null unless selling.
        currency:
          type: string
          title: Currency
        stands:
          type: boolean
          title: Stands
          description: This review's price is already being charged, and stands until the next.
        held_back:
          type: boolean
          title: Held Back
          description: The latest counts are in doubt, so the price is kept. `warnings` says what to check.
          default: false
        next_review:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Next Review
          description: When to ask again. Null if the price may change at any time, or no review is left.
        lowest_price_30_days:
          anyOf:
          - type: number
          - type: 'null'
          title: Lowest Price 30 Days
          description: The lowest charged in the 30 days before `at`. Null unless the counts cover them.
        prior_price:
          anyOf:
          - type: number
          - type: 'null'
          title: Prior Price
          description: The lowest price in the 30 days before this one began or begins. Null if one is
            unknown.
        price_before_markdowns:
          anyOf:
          - type: number
          - type: 'null'
          title: Price Before Markdowns
          description: The same before the first of the markdowns that lead to this price, as far as is
            known.
        value:
          anyOf:
          - type: number
          - type: 'null'
          title: Value
          description: Expected profit still to come, in currency.
        marginal_value:
          anyOf:
          - type: number
          - type: 'null'
          title: Marginal Value
          description: What one more unit of stock would add to `value`.
        g:
          type: number
          title: G
          description: The demand level used.
        regime:
          anyOf:
          - type: string
            enum:
            - sell_out
            - overstock
          - type: 'null'
          title: Regime
        expected_sales:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected Sales
          description: Units expected to sell by the end.
        binding:
          anyOf:
          - type: string
            enum:
            - min_price
            - max_price
            - ladder
            - markdown_only
            - min_step
            - max_step
            - max_changes
            - min_hold
            - frozen
            - change_cost
            - target_sell_through
          - type: 'null'
          title: Binding
          description: The limit or rule without which the price would be another.
        outlook:
          anyOf:
          - $ref: '#/components/schemas/Outlook'
          - type: 'null'
        members:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/MemberOutlook'
            type: object
          - type: 'null'
          title: Members
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        earlier_warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Earlier Warnings
          description: About counts that an earlier decision already had.
        inputs:
          $ref: '#/components/schemas/DecisionInputs'
      type: object
      required:
      - id
      - product
      - at
      - decided_at
      - status
      - price
      - currency
      - stands
      - next_review
      - lowest_price_30_days
      - value
      - marginal_value
      - g
      - regime
      - expected_sales
      - binding
      - outlook
      - warnings
      - inputs
      title: Decision
      description: The price to charge, and why.
    DecisionInputs:
      properties:
        terms:
          $ref: '#/components/schemas/Terms'
        parameters_revision:
          type: string
          title: Parameters Revision
          description: The `revision` that the product's set had.
        product_version:
          type: integer
          title: Product Version
          description: Goes up with each change to the product or its counts, and so picks out the counts
            used.
        advice:
          items:
            $ref: '#/components/schemas/Advice'
          type: array
          title: Advice
          description: 'The earlier decisions that bear on this one: at most the latest 100.'
        state:
          $ref: '#/components/schemas/ProductState'
        t:
          type: number
          title: T
          description: The time that was priced, in the set's time units.
        s:
          type: number
          title: S
          description: 'The stock that was priced: the latest count, less the sales expected since.'
        current_disposal_cost:
          anyOf:
          - type: number
          - type: 'null'
          title: Current Disposal Cost
          description: As it was sent.
        current_sensitivity:
          anyOf:
          - type: number
          - type: 'null'
          title: Current Sensitivity
          description: As it was sent.
        service_version:
          type: string
          title: Service Version
      type: object
      required:
      - terms
      - parameters_revision
      - product_version
      - advice
      - state
      - t
      - s
      - service_version
      title: DecisionInputs
      description: What a decision was made from.
    DecisionRequest:
      properties:
        at:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          title: At
          description: An ISO 8601 time, or a date for the start of that day. By default, now.
        current_disposal_cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Current Disposal Cost
          description: What disposing of a unit would cost now, for `cost_volatility`.
        current_sensitivity:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Current Sensitivity
          description: 'The multiplier on q2, for `sensitivity_volatility`: now, and at every count.'
      additionalProperties: false
      type: object
      title: DecisionRequest
      description: When a price is wanted for, and what the set needs that no count shows.
      examples:
      - at: 2026-10-12T08:00
    DecisionResults:
      properties:
        items:
          items:
            anyOf:
            - $ref: '#/components/schemas/Decision'
            - $ref: '#/components/schemas/Failure'
          type: array
          title: Items
          description: In the order of the request.
      type: object
      required:
      - items
      title: DecisionResults
    Decisions:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Decision'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: Decisions
    DecisionsRequest:
      properties:
        at:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          title: At
          description: An ISO 8601 time, or a date for the start of that day. By default, now.
        current_disposal_cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Current Disposal Cost
          description: What disposing of a unit would cost now, for `cost_volatility`.
        current_sensitivity:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Current Sensitivity
          description: 'The multiplier on q2, for `sensitivity_volatility`: now, and at every count.'
        items:
          items:
            $ref: '#/components/schemas/ProductDecision'
          type: array
          maxItems: 1000
          title: Items
          description: The products to price.
      additionalProperties: false
      type: object
      required:
      - items
      title: DecisionsRequest
      description: Many products. The fields beside `items` are their defaults.
      examples:
      - at: '2026-10-12'
        items:
        - product: coat-1
    Demand:
      type: object
      description: 'Set the fields of one of these: Linear (kind, q1, q2); Exponential (kind, q1, q2);
        Isoelastic (kind, q1, q2); Table (kind, prices, rates); Reference (kind, reference_price, reference_demand,
        elasticity).'
      properties:
        kind:
          type: string
          enum:
          - linear
          - exponential
          - isoelastic
          - table
        q1:
          type: number
        q2:
          type: number
        prices:
          type:
          - array
          - 'null'
          items:
            type: number
        rates:
          type:
          - array
          - 'null'
          items:
            type: number
        reference_price:
          type: number
        reference_demand:
          type: number
        elasticity:
          type: number
      required:
      - kind
      if: false
      else:
        oneOf:
        - $ref: '#/components/schemas/Linear'
        - $ref: '#/components/schemas/Exponential'
        - $ref: '#/components/schemas/Isoelastic'
        - $ref: '#/components/schemas/Table'
        - $ref: '#/components/schemas/Reference'
    DemandLevel:
      properties:
        at:
          type: string
          format: date-time
          title: At
        g:
          type: number
          title: G
          description: The mean of the demand level.
        variance:
          type: number
          title: Variance
      type: object
      required:
      - at
      - g
      - variance
      title: DemandLevel
      description: The estimate as it stood at one count.
    DemandLevels:
      properties:
        items:
          items:
            $ref: '#/components/schemas/DemandLevel'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: DemandLevels
    Diagnostics:
      properties:
        method:
          type: string
          title: Method
        nodes:
          type: integer
          title: Nodes
          description: Points in the stored grid.
          default: 0
        bytes:
          type: integer
          title: Bytes
          description: Memory that the grid takes.
          default: 0
        error_estimate:
          anyOf:
          - type: number
          - type: 'null'
          title: Error Estimate
          description: The largest relative error in price, as estimated by refining the grid.
      type: object
      required:
      - method
      title: Diagnostics
      description: How a policy was solved.
    Discounts:
      properties:
        list_price:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: List Price
          description: The full price, in currency. It is a rung only if `percent_off` includes 0.
        percent_off:
          items:
            type: number
            exclusiveMaximum: 100.0
            minimum: 0.0
          type: array
          maxItems: 200
          minItems: 1
          title: Percent Off
          description: Such as [0, 20, 30, 50].
        endings:
          anyOf:
          - items:
              type: number
              maximum: 1000000000000000.0
              minimum: 0.0
            type: array
            maxItems: 20
            minItems: 1
          - type: 'null'
          title: Endings
          description: 'Such as [0.49, 0.99], or [80] for 1,980. Discounted prices are rounded down to
            one, so that

            no discount is smaller than advertised.'
      additionalProperties: false
      type: object
      required:
      - list_price
      - percent_off
      title: Discounts
      description: Percentages off a list price.
    Dynamics:
      properties:
        drift:
          type: number
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          title: Drift
          description: 'Growth of the expected demand level, per time unit: −0.05 loses about 5% in each.'
          default: 0.0
        mean_reversion:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Mean Reversion
          description: How fast the log level is pulled back, per time unit. Its half-life is 0.69 over
            this.
          default: 0.0
        cost_volatility:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Cost Volatility
          description: Standard deviation of `disposal_cost`, in currency per square root of a time unit.
          default: 0.0
        sensitivity_volatility:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Sensitivity Volatility
          description: Volatility of a multiplier on the curve's q2, per square root of a time unit.
          default: 0.0
      additionalProperties: false
      type: object
      title: Dynamics
      description: d log G = (drift − σ²/2 − mean_reversion·log G)dt + σ dW, and two other uncertainties.
    Earned:
      properties:
        revenue:
          type: number
          title: Revenue
        margin:
          anyOf:
          - type: number
          - type: 'null'
          title: Margin
          description: Revenue less what the units sold cost to buy. Null unless every style has a cost.
        sell_through:
          type: number
          title: Sell Through
          description: The share of the stock at the first run.
        markdown_spend:
          type: number
          title: Markdown Spend
      type: object
      required:
      - revenue
      - margin
      - sell_through
      - markdown_spend
      title: Earned
      description: From the first run on, by the styles that it advised.
    Earnings:
      properties:
        profit:
          type: number
          title: Profit
          description: Revenue less disposal, change costs and penalties, in currency.
        sell_through:
          type: number
          title: Sell Through
          description: The share of the initial stock that was sold.
      type: object
      required:
      - profit
      - sell_through
      title: Earnings
      description: What came of the stock.
    Effect:
      properties:
        name:
          type: string
          title: Name
        coefficient:
          type: number
          title: Coefficient
          description: The change in log sales for each unit of the feature.
        standard_error:
          type: number
          title: Standard Error
        baseline:
          type: number
          title: Baseline
          description: 'The value that `demand` assumes: 0, or the mean for a feature that is never 0.'
      type: object
      required:
      - name
      - coefficient
      - standard_error
      - baseline
      title: Effect
      description: What a feature does to sales.
    Elasticity:
      properties:
        mean:
          type: number
          maximum: 20.0
          minimum: 0.1
          title: Mean
          description: 'As a positive number: at 2, a cut of 1% sells 2% more.'
          default: 2.2
        sd:
          type: number
          maximum: 20.0
          minimum: 0.01
          title: Sd
          description: The standard deviation of that belief.
          default: 1.2
      additionalProperties: false
      type: object
      title: Elasticity
      description: A belief about the mean elasticity at the list price. The defaults are a typical one.
    ElasticitySources:
      properties:
        between_series:
          type: number
          title: Between Series
          description: From prices that differed between series at one time. This is the firmest.
        shared_steps:
          type: number
          title: Shared Steps
          description: From price changes that all series took together, or that a lone series took.
        prior:
          type: number
          title: Prior
          description: From what was believed before.
      type: object
      required:
      - between_series
      - shared_steps
      - prior
      title: ElasticitySources
      description: The shares of what is known about the mean elasticity. They add up to 1.
    Estimate:
      properties:
        g:
          type: number
          title: G
          description: The mean of G.
        variance:
          type: number
          title: Variance
          description: The variance of G, not of its logarithm.
        paper_variance:
          anyOf:
          - type: number
          - type: 'null'
          title: Paper Variance
          description: For `last_interval`, the paper's formula, which is about a quarter too small.
        interval:
          prefixItems:
          - type: number
          - type: number
          type: array
          maxItems: 2
          minItems: 2
          title: Interval
          description: G lies between these with a probability of 90%.
        method:
          type: string
          enum:
          - last_interval
          - filter
          title: Method
        path:
          items:
            $ref: '#/components/schemas/Level'
          type: array
          title: Path
          description: One entry for each count, in order of time. The first is the prior.
        members:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/MemberLevel'
            type: object
          - type: 'null'
          title: Members
          description: 'For a set with `members`. Go by these: G is hard to tell from their mean factor.'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - g
      - variance
      - paper_variance
      - interval
      - method
      - path
      - warnings
      title: Estimate
      description: The demand level G at the latest count. 1 is the demand curve as given.
    EstimateRequest:
      properties:
        parameter_set:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^/\x00-\x1f\x7f]+$
          - type: 'null'
          title: Parameter Set
          description: The name of a parameter set that the service knows. Send this or `parameters`.
        parameters:
          anyOf:
          - $ref: '#/components/schemas/Parameters'
          - type: 'null'
          description: A parameter set of the request's own. It is solved on first use, and cached.
        observations:
          items:
            $ref: '#/components/schemas/Observation'
          type: array
          maxItems: 10000
          minItems: 1
          title: Observations
          description: The earliest opens the record; each later one shows what sold since the one before.
        method:
          anyOf:
          - $ref: '#/components/schemas/EstimateRequestMethod'
          - type: 'null'
          title: Method
          description: By default, as suits the set.
      additionalProperties: false
      type: object
      required:
      - observations
      title: EstimateRequest
      description: One product's stock counts, in any order.
      examples:
      - observations:
        - s: 1
          t: 0
        - price: 0.5
          s: 0.88
          t: 0.1
        parameter_set: paper
    EstimateRequestMethod:
      type: string
      enum:
      - last_interval
      - filter
    Exponential:
      properties:
        kind:
          type: string
          const: exponential
          title: Kind
          default: exponential
        q1:
          type: number
          title: Q1
          description: Units sold per time unit at a price of 0.
          if: false
          else:
            minimum: 1.0e-100
            maximum: 1.0e+100
        q2:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Q2
          description: The fall in log sales for each unit of currency on the price.
      additionalProperties: false
      type: object
      required:
      - kind
      - q1
      - q2
      title: Exponential
      description: Sales per time unit are q1·exp(−q2·price).
    ExponentialUtility:
      properties:
        utility:
          type: string
          const: exponential
          title: Utility
          default: exponential
        aversion:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Aversion
          description: Per unit of currency. A risk costs about aversion × its variance / 2.
      additionalProperties: false
      type: object
      required:
      - utility
      - aversion
      title: ExponentialUtility
      description: −exp(−aversion·profit). What has been earned so far does not change the price.
    Failure:
      properties:
        error:
          $ref: '#/components/schemas/Problem'
          description: Its pointers start from the item.
      type: object
      required:
      - error
      title: Failure
      description: An item of a batch that could not be priced.
      additionalProperties:
        $ref: '#/components/schemas/Problem'
    Fault:
      properties:
        pointer:
          type: string
          title: Pointer
          description: A JSON Pointer to the field in the body, or `/` and the name of a URL's parameter.
        detail:
          type: string
          title: Detail
          description: What is wrong there.
      type: object
      required:
      - pointer
      - detail
      title: Fault
      description: One thing that is wrong with a request.
    FileReport:
      properties:
        columns:
          $ref: '#/components/schemas/ColumnsUsed'
        unused_columns:
          items:
            type: string
          type: array
          title: Unused Columns
        encoding:
          anyOf:
          - type: string
          - type: 'null'
          title: Encoding
          description: Absent for a workbook, as is `separator`.
        separator:
          anyOf:
          - type: string
            enum:
            - comma
            - semicolon
            - tab
            - pipe
          - type: 'null'
          title: Separator
        sheet:
          anyOf:
          - type: string
          - type: 'null'
          title: Sheet
        rows:
          type: string
          enum:
          - periods
          - lines
          title: Rows
          description: Whether the rows were taken as totals for periods, or as till lines.
        period:
          anyOf:
          - type: string
            enum:
            - hour
            - day
            - week
            - month
          - type: 'null'
          title: Period
          description: Absent where the file numbers its periods without saying how long they are.
        first_date:
          type: string
          title: First Date
          description: In ISO 8601, or the number that the file gives the period.
        last_date:
          type: string
          title: Last Date
        ends_at:
          anyOf:
          - type: string
          - type: 'null'
          title: Ends At
          description: When the last period ends, on the shop's clock. Absent where periods are only numbered.
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
          description: Its ISO 4217 code, if a column gives one.
        rows_read:
          type: integer
          title: Rows Read
          description: Those under the header that are not blank.
        rows_left_out:
          type: integer
          title: Rows Left Out
          description: '`warnings` says why. Once rows are summed, a period that is left out counts as
            one.'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - columns
      - unused_columns
      - encoding
      - separator
      - sheet
      - rows
      - period
      - first_date
      - last_date
      - rows_read
      - rows_left_out
      - warnings
      title: FileReport
      description: How a sales file was read.
    Fit:
      properties:
        id:
          type: string
          title: Id
        category:
          anyOf:
          - type: string
          - type: 'null'
          title: Category
        parameters:
          $ref: '#/components/schemas/FittedParameters'
        standard_errors:
          $ref: '#/components/schemas/StandardErrors'
        effects:
          items:
            $ref: '#/components/schemas/Effect'
          type: array
          title: Effects
        cross_elasticity:
          anyOf:
          - $ref: '#/components/schemas/Effect'
          - type: 'null'
          description: The same for the mean log price of the category's other series, each over its list
            price.
        weekly_pattern:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Weekly Pattern
          description: Multipliers on demand for the seven days from `end` on, if days differ. Their mean
            is 1.
        yearly_pattern:
          anyOf:
          - items:
              type: number
            type: array
          - type: 'null'
          title: Yearly Pattern
          description: The same for a year of rows from `end` on, where there was a year to fit. The first
            is 1.
        members:
          anyOf:
          - $ref: '#/components/schemas/Members'
          - type: 'null'
          description: Those that have stock at the end, if the series has several. A set with rules can
            take it.
        diagnostics:
          $ref: '#/components/schemas/FitDiagnostics'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - id
      - parameters
      - standard_errors
      - effects
      - weekly_pattern
      - diagnostics
      - warnings
      title: Fit
      description: What one series' history shows.
    FitDiagnostics:
      properties:
        rows:
          type: integer
          title: Rows
          description: Rows used.
        stock_outs:
          type: integer
          title: Stock Outs
          description: Rows in which the stock ran out, fitted as demand of at least what was sold.
        end:
          type: number
          title: End
          description: The `t` at which the last row ends. It is t = 0 for the fitted set.
        reference_price:
          type: number
          title: Reference Price
          description: The mean price seen.
        elasticity:
          type: number
          title: Elasticity
          description: At `reference_price`, as a positive number.
        list_price:
          anyOf:
          - type: number
          - type: 'null'
          title: List Price
          description: The full price, at which the series' elasticities were compared.
        shrinkage:
          $ref: '#/components/schemas/Quantities'
          description: The share of each estimate that comes from the other series, from 0 to 1.
      type: object
      required:
      - rows
      - stock_outs
      - end
      - reference_price
      - elasticity
      - shrinkage
      title: FitDiagnostics
    FittedParameters:
      properties:
        demand:
          title: Demand
          description: 'At the level reached by the end of the series, with each feature at its baseline.
            Members

            that have sold out by then are no part of it.'
          $ref: '#/components/schemas/Demand'
        volatility:
          type: number
          title: Volatility
        sales_noise:
          type: number
          title: Sales Noise
        initial_uncertainty:
          type: number
          title: Initial Uncertainty
          description: How well that level is known.
        whole_units:
          type: boolean
          title: Whole Units
          description: True where sales are small counts, and were fitted as such.
        review_every:
          anyOf:
          - type: number
          - type: 'null'
          title: Review Every
          description: 1 with `whole_units`, which needs reviews. Set your own.
        max_price:
          anyOf:
          - type: number
          - type: 'null'
          title: Max Price
          description: The highest price seen, if the curve has no best price without a limit.
        dynamics:
          anyOf:
          - $ref: '#/components/schemas/Dynamics'
          - type: 'null'
          description: 'The trend, as `drift`. If the history shows a pull back there is `mean_reversion`
            too, and

            `drift` then says where the long-run level lies from the present one.'
        prices_seen:
          $ref: '#/components/schemas/PriceSpan'
      type: object
      required:
      - demand
      - volatility
      - sales_noise
      - initial_uncertainty
      - whole_units
      - review_every
      - max_price
      - dynamics
      - prices_seen
      title: FittedParameters
      description: A parameter set but for its `horizon`. Its time unit is one row of the history.
    Followed:
      properties:
        approved:
          type: integer
          title: Approved
          default: 0
        held:
          type: integer
          title: Held
          default: 0
        overridden:
          type: integer
          title: Overridden
          default: 0
        open:
          type: integer
          title: Open
          description: Changes that nobody has decided on.
          default: 0
        advised:
          type: integer
          title: Advised
        on_shelf:
          type: integer
          title: On Shelf
          description: Those that the next rows showed.
        share:
          anyOf:
          - type: number
          - type: 'null'
          title: Share
          description: '`on_shelf`, as a share of the changes that rows have come in for.'
      type: object
      required:
      - advised
      - on_shelf
      - share
      title: Followed
      description: What became of the changes that were advised, over all reviews.
    Forecasts:
      properties:
        rows:
          type: integer
          title: Rows
          description: 'Rows scored: all from `start` on, but for stock-outs.'
        filter:
          $ref: '#/components/schemas/Accuracy'
        last_interval:
          $ref: '#/components/schemas/Accuracy'
          description: The paper's estimator.
        constant:
          $ref: '#/components/schemas/Accuracy'
          description: The mean level of the earlier rows, never revised.
        totals:
          anyOf:
          - $ref: '#/components/schemas/TotalsAccuracy'
          - type: 'null'
          description: A price rests on these. Null if there are too few later rows.
      type: object
      required:
      - rows
      - filter
      - last_interval
      - constant
      title: Forecasts
      description: One-step forecasts of the later rows. They are checked against real sales alone.
    Grid:
      properties:
        policy:
          type: string
          enum:
          - optimal
          - deterministic
          - asymptotic
          - rounded
          title: Policy
        g:
          type: number
          title: G
          description: The demand level.
        t:
          items:
            type: number
          type: array
          title: T
          description: Times since the start, in the set's time units.
        s:
          items:
            type: number
          type: array
          title: S
          description: Stock levels, in units.
        price:
          items:
            items:
              type: number
            type: array
          type: array
          title: Price
          description: '`price[i][j]` is the price, in currency, at `t[i]` with the stock `s[j]`.'
      type: object
      required:
      - policy
      - g
      - t
      - s
      - price
      title: Grid
      description: A policy's prices over time and stock.
    Health:
      properties:
        status:
          type: string
          const: ok
          title: Status
      type: object
      required:
      - status
      title: Health
    Histogram:
      properties:
        edges:
          items:
            type: number
          type: array
          title: Edges
        counts:
          items:
            type: integer
          type: array
          title: Counts
      type: object
      required:
      - edges
      - counts
      title: Histogram
      description: Forty bins over the middle 99% of the paths. The rest are counted in the end bins.
    HistoryRow:
      properties:
        series:
          title: Series
          description: The product, or product and store. Leave it out of every row if there is only one.
          if: false
          else:
            anyOf:
            - type: string
              maxLength: 200
              minLength: 1
            - type: integer
            - type: 'null'
          x-nullable: true
        t:
          type: number
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          title: T
          description: When the time unit starts. Rows are whole time units apart; a missing one is unknown.
        price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Price
          description: The price charged. Null with no sales takes the last price known.
        sold:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Sold
          description: Units sold. Null is unknown.
        stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Stock
          description: Units left at the end. 0 marks a stock-out.
        features:
          anyOf:
          - additionalProperties:
              if: false
              else:
                anyOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                - type: boolean
                - type: 'null'
              x-nullable: true
            propertyNames:
              maxLength: 200
              minLength: 1
            type: object
            maxProperties: 20
          - type: 'null'
          title: Features
          description: Other causes of sales, such as a promotion, by name. Every row must have the same
            names.
        member:
          title: Member
          description: A size, a store or both. A series' members share its price, and each has its own
            stock.
          if: false
          else:
            anyOf:
            - type: string
              maxLength: 200
              minLength: 1
            - type: integer
            - type: 'null'
          x-nullable: true
        category:
          title: Category
          description: Series that are alike. They learn first from each other.
          if: false
          else:
            anyOf:
            - type: string
              maxLength: 200
              minLength: 1
            - type: integer
            - type: 'null'
          x-nullable: true
        list_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: List Price
          description: The full price. By default the highest that stood on the shelf.
        cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Cost
          description: What a unit cost to buy. It is sunk, and no part of the profit.
      additionalProperties: false
      type: object
      required:
      - t
      - price
      - sold
      title: HistoryRow
      description: What one series sold in one time unit.
    HoldoutResult:
      properties:
        held_out:
          type: integer
          title: Held Out
        advised:
          type: integer
          title: Advised
        detectable_gain:
          anyOf:
          - type: number
          - type: 'null'
          title: Detectable Gain
          description: 'The least true gain that the season is likely to show, as a share of the stock
            at list price.

            Null if there are too few styles to show any.'
        gain:
          anyOf:
          - type: number
          - type: 'null'
          title: Gain
          description: What the advised styles took more, as a share of their stock at list price.
        interval:
          anyOf:
          - prefixItems:
            - type: number
            - type: number
            type: array
            maxItems: 2
            minItems: 2
          - type: 'null'
          title: Interval
          description: The true gain lies between these with a probability of 90%.
        stock_value:
          type: number
          title: Stock Value
          description: The advised styles' stock at list price. Times `gain`, it is the gain in money.
      type: object
      required:
      - held_out
      - advised
      - detectable_gain
      - gain
      - interval
      - stock_value
      title: HoldoutResult
      description: Takings since the first run, with salvage once the season is over.
    Isoelastic:
      properties:
        kind:
          type: string
          const: isoelastic
          title: Kind
          default: isoelastic
        q1:
          type: number
          title: Q1
          description: Units sold per time unit at a price of 1.
          if: false
          else:
            minimum: 1.0e-100
            maximum: 1.0e+100
        q2:
          type: number
          maximum: 50.0
          minimum: 0.001
          title: Q2
          description: The price elasticity, as a positive number. At 1 or less the set needs a `max_price`.
      additionalProperties: false
      type: object
      required:
      - kind
      - q1
      - q2
      title: Isoelastic
      description: Sales per time unit are q1·price^−q2.
    ItemDetail:
      properties:
        series:
          type: string
          title: Series
        category:
          anyOf:
          - type: string
          - type: 'null'
          title: Category
        list_price:
          type: number
          title: List Price
        current_price:
          type: number
          title: Current Price
        price:
          type: number
          title: Price
          description: The one to charge until the next review.
        percent_off:
          type: number
          title: Percent Off
          description: 'Off the list price: 30 is 30%.'
        prior_price:
          anyOf:
          - type: number
          - type: 'null'
          title: Prior Price
          description: The lowest price in the 30 days before this one began or begins. Null if one is
            unknown.
        price_before_markdowns:
          anyOf:
          - type: number
          - type: 'null'
          title: Price Before Markdowns
          description: The same before the first of the markdowns that lead to this price, as far as is
            known.
        margin:
          anyOf:
          - type: number
          - type: 'null'
          title: Margin
          description: The share of `price` that is left after `cost`, where that is known.
        stock:
          type: number
          title: Stock
        cover:
          anyOf:
          - type: number
          - type: 'null'
          title: Cover
          description: Periods of stock at today's sales. Null if none are expected.
        value:
          type: number
          title: Value
          description: The profit still expected, leaving out what the stock cost to buy.
        gain:
          type: number
          title: Gain
          description: Over keeping today's price to the end, with the later changes too.
        cost_of_waiting:
          type: number
          title: Cost Of Waiting
          description: What putting this change off by one review would lose.
        markdown_spend:
          type: number
          title: Markdown Spend
          description: List price less price, over the units still expected to sell.
        expected_leftover:
          type: number
          title: Expected Leftover
        path:
          items:
            type: number
          type: array
          title: Path
          description: The likely price at each later review.
        clearing:
          anyOf:
          - $ref: '#/components/schemas/Clearing'
          - type: 'null'
          description: Where much will be left over.
        binding:
          anyOf:
          - type: string
            enum:
            - min_price
            - max_price
            - ladder
            - markdown_only
            - min_step
            - max_step
            - max_changes
            - min_hold
            - frozen
            - change_cost
            - target_sell_through
          - type: 'null'
          title: Binding
          description: The rule without which the price would be another.
        held_back:
          type: boolean
          title: Held Back
          description: Its rows are in doubt, so its price is kept. `warnings` says what to check.
        reason:
          type: string
          title: Reason
          description: For people. Its wording may change.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        held_out:
          type: boolean
          title: Held Out
          description: It is left to the shop's usual way, so it has no advice.
          default: false
        approval:
          anyOf:
          - $ref: '#/components/schemas/Approval'
          - type: 'null'
          description: The latest.
        skus:
          items:
            type: string
          type: array
          title: Skus
        members:
          items:
            $ref: '#/components/schemas/MemberStock'
          type: array
          title: Members
        sales:
          items:
            $ref: '#/components/schemas/SalesRow'
          type: array
          title: Sales
          description: The latest 100 periods at most.
        approvals:
          items:
            $ref: '#/components/schemas/Approval'
          type: array
          title: Approvals
      type: object
      required:
      - series
      - category
      - list_price
      - current_price
      - price
      - percent_off
      - margin
      - stock
      - cover
      - value
      - gain
      - cost_of_waiting
      - markdown_spend
      - expected_leftover
      - path
      - clearing
      - binding
      - held_back
      - reason
      - warnings
      - skus
      - members
      - sales
      - approvals
      title: ItemDetail
      description: An item, with its sizes and stores, its sales, and all that was decided for it.
    ItemRecomputation:
      properties:
        same_price:
          type: boolean
          title: Same Price
        same_version:
          type: boolean
          title: Same Version
          description: False if another version of the service made the run.
        logged:
          $ref: '#/components/schemas/RunItem'
        recomputed:
          $ref: '#/components/schemas/RunItem'
        parameters:
          $ref: '#/components/schemas/Parameters'
          description: The style's set. It starts at the review.
        stocks:
          additionalProperties:
            type: number
          type: object
          title: Stocks
      type: object
      required:
      - same_price
      - same_version
      - logged
      - recomputed
      - parameters
      - stocks
      title: ItemRecomputation
      description: A logged item, made again from what was known then.
    Level:
      properties:
        t:
          type: number
          title: T
          description: When the stock was counted, in time units from the start.
        g:
          type: number
          title: G
          description: The mean of G.
        variance:
          type: number
          title: Variance
          description: The variance of G.
      type: object
      required:
      - t
      - g
      - variance
      title: Level
      description: The estimate as it stood at one count.
    Linear:
      properties:
        kind:
          type: string
          const: linear
          title: Kind
          default: linear
        q1:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Q1
          description: Units sold per time unit at a price of 0.
        q2:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Q2
          description: Units per time unit lost for each unit of currency on the price.
      additionalProperties: false
      type: object
      required:
      - kind
      - q1
      - q2
      title: Linear
      description: Sales per time unit are q1 − q2·price.
    ListedProduct:
      properties:
        sku:
          type: string
          maxLength: 200
          title: Sku
          description: As the sales have it.
          default: ''
        style:
          type: string
          maxLength: 200
          title: Style
          description: The SKUs of one share a price.
          default: ''
        store:
          type: string
          maxLength: 200
          title: Store
          description: Where its stock is.
          default: ''
        category:
          type: string
          maxLength: 200
          title: Category
          description: Says which styles are alike.
          default: ''
        list_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: List Price
          description: The full price.
        current_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Current Price
          description: The price on the shelf.
        cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Cost
          description: What a unit cost to buy.
        stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Stock
          description: Units on hand.
        ends_at:
          anyOf:
          - type: string
            format: date
          - type: 'null'
          title: Ends At
          description: Its last day of sale.
      additionalProperties: false
      type: object
      title: ListedProduct
      description: A row of a product list. It needs a `sku` or a `style`.
    MemberLevel:
      properties:
        g:
          type: number
          title: G
          description: The mean.
        interval:
          prefixItems:
          - type: number
          - type: number
          type: array
          maxItems: 2
          minItems: 2
          title: Interval
          description: It lies between these with a probability of 90%.
      type: object
      required:
      - g
      - interval
      title: MemberLevel
      description: A member's demand, as a multiple of its share of the curve.
    MemberOutlook:
      properties:
        expected_sales:
          type: number
          title: Expected Sales
          description: By the horizon.
        expected_leftover:
          type: number
          title: Expected Leftover
      type: object
      required:
      - expected_sales
      - expected_leftover
      title: MemberOutlook
      description: What is expected of one member, in units.
    MemberStock:
      properties:
        name:
          type: string
          title: Name
        stock:
          type: number
          title: Stock
        expected_leftover:
          type: number
          title: Expected Leftover
      type: object
      required:
      - name
      - stock
      - expected_leftover
      title: MemberStock
    Members:
      properties:
        shares:
          additionalProperties:
            type: number
            maximum: 1.0
            minimum: 1.0e-09
          type: object
          maxProperties: 5000
          minProperties: 1
          title: Shares
          description: Each member's expected part of `demand`, by name. They add up to 1.
        spread:
          type: number
          maximum: 2.0
          minimum: 0.0
          title: Spread
          description: The standard deviation of a member's own lasting factor, whose mean is 1.
          default: 0.4
      additionalProperties: false
      type: object
      required:
      - shares
      title: Members
      description: Sizes or stores that share the price. No stock moves between them.
    NamedProduct:
      properties:
        parameter_set:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^/\x00-\x1f\x7f]+$
          - type: 'null'
          title: Parameter Set
          description: The name of a parameter set that the service knows. Send this or `parameters`.
        parameters:
          anyOf:
          - $ref: '#/components/schemas/Parameters'
          - type: 'null'
          description: A parameter set of the request's own. It is solved on first use, and cached.
        policy:
          default: optimal
          $ref: '#/components/schemas/NamedProductPolicy'
        starts_at:
          type: string
          maxLength: 40
          title: Starts At
          description: 'When t is 0: an ISO 8601 time, or a date for the start of that day.'
        ends_at:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          title: Ends At
          description: When selling stops, in place of the set's `horizon`. A date sells through that
            day.
        time_unit:
          type: string
          enum:
          - hour
          - day
          - week
          title: Time Unit
          description: The set's time unit. Days and weeks follow the local clock.
        timezone:
          type: string
          maxLength: 64
          title: Timezone
          description: An IANA name, such as Europe/Oslo. Times with no offset are read in it.
          default: UTC
        currency:
          type: string
          pattern: ^[A-Z]{3}$
          title: Currency
          description: An ISO 4217 code, such as EUR. Prices are rounded to its smallest unit.
        initial_stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Initial Stock
          description: Units at the start, in place of the set's. By default, the count that opens the
            season.
        id:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f]+$
          title: Id
          description: As in the path of `PUT /products/{id}`.
      additionalProperties: false
      type: object
      required:
      - starts_at
      - time_unit
      - currency
      - id
      title: NamedProduct
      description: A product in a batch.
      examples:
      - currency: EUR
        id: coat-1
        parameter_set: clearance
        starts_at: '2026-10-05'
        time_unit: week
        timezone: Europe/Oslo
    NamedProductPolicy:
      type: string
      enum:
      - optimal
      - deterministic
      - asymptotic
      - rounded
    NotArrived:
      properties:
        series:
          type: string
          title: Series
        approved:
          type: number
          title: Approved
        seen:
          type: number
          title: Seen
          description: The mean price in its latest rows.
        members:
          items:
            type: string
          type: array
          title: Members
          description: Up to 20 of the stores or sizes that lack it. Empty if all do.
      type: object
      required:
      - series
      - approved
      - seen
      - members
      title: NotArrived
      description: An approved price that the latest rows do not show.
    Notice:
      properties:
        code:
          type: string
          title: Code
          description: Stable, for programs to match on.
        detail:
          type: string
          title: Detail
          description: For people. Its wording may change.
      type: object
      required:
      - code
      - detail
      title: Notice
      description: A doubt about an answer.
    Observation:
      properties:
        t:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: T
          description: When the stock was counted, in time units from the start.
        s:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: S
          description: Units counted.
        stocks:
          anyOf:
          - additionalProperties:
              type: number
              maximum: 1000000000000000.0
              minimum: 0.0
            type: object
            maxProperties: 5000
          - type: 'null'
          title: Stocks
          description: 'For a set with `members`, in place of `s`: the units counted of each.'
        price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Price
          description: The price charged since the previous count. Only the first count may omit it.
        received:
          title: Received
          description: 'Units delivered since the previous count: in all, or by member.'
          if: false
          else:
            anyOf:
            - if: false
              else:
                oneOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: 0.0
                - additionalProperties:
                    type: number
                    maximum: 1000000000000000.0
                    minimum: 0.0
                  type: object
                  maxProperties: 5000
            - type: 'null'
          x-nullable: true
        sold:
          title: Sold
          description: 'Units sold since the previous count, less returns: in all, or by member. Trusted
            over the

            change in stock.'
          if: false
          else:
            anyOf:
            - if: false
              else:
                oneOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                - additionalProperties:
                    type: number
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                  type: object
                  maxProperties: 5000
            - type: 'null'
          x-nullable: true
        sensitivity:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Sensitivity
          description: The multiplier on q2 since the previous count, for a set with `sensitivity_volatility`.
        promotion:
          type: boolean
          title: Promotion
          description: The price was temporary. It explains the sales, and the rules ignore it.
          default: false
      additionalProperties: false
      type: object
      required:
      - t
      title: Observation
      description: A stock count, and what happened since the previous one.
    Outcome:
      properties:
        policy:
          type: string
          enum:
          - optimal
          - deterministic
          - asymptotic
          - rounded
          - fixed
          title: Policy
        estimator:
          type: string
          enum:
          - last_interval
          - filter
          - exact
          title: Estimator
        profit:
          $ref: '#/components/schemas/Statistics'
          description: Revenue less costs, in currency.
        loss_probability:
          type: number
          title: Loss Probability
          description: The share of paths with a profit below 0.
        worst_five_percent:
          type: number
          title: Worst Five Percent
          description: The mean profit of the worst 5% of the paths, in currency.
        certainty_equivalent:
          type: number
          title: Certainty Equivalent
          description: The sure profit that is as good, by the set's `risk`. Without that, the mean.
        sell_through:
          $ref: '#/components/schemas/Statistics'
          description: The share of the initial stock that was sold.
        price:
          items:
            $ref: '#/components/schemas/Band'
          type: array
          title: Price
          description: The price set at each step, on the paths that still have stock. It ends when none
            has.
        stock:
          items:
            $ref: '#/components/schemas/Band'
          type: array
          title: Stock
          description: Units on hand at each step and at the horizon.
      type: object
      required:
      - policy
      - estimator
      - profit
      - loss_probability
      - worst_five_percent
      - certainty_equivalent
      - sell_through
      - price
      - stock
      title: Outcome
      description: How one strategy fared.
    Outlook:
      properties:
        period_sales:
          type: number
          title: Period Sales
          description: Units expected to sell by the next review.
        sell_through:
          anyOf:
          - type: number
          - type: 'null'
          title: Sell Through
          description: The share of `initial_stock` expected to be gone by the horizon. Null if the set
            has none.
        leftover_probability:
          anyOf:
          - type: number
          - type: 'null'
          title: Leftover Probability
          description: 'The chance of stock at the horizon. Null where the policy takes uncertain demand
            to be

            certain.'
        hold:
          anyOf:
          - $ref: '#/components/schemas/Alternative'
          - type: 'null'
          description: Keeping `current_price`.
        higher:
          anyOf:
          - $ref: '#/components/schemas/Alternative'
          - type: 'null'
          description: The next rung up from `price`.
        lower:
          anyOf:
          - $ref: '#/components/schemas/Alternative'
          - type: 'null'
          description: The next rung down from `price`.
        target:
          anyOf:
          - $ref: '#/components/schemas/TargetOutlook'
          - type: 'null'
      type: object
      required:
      - period_sales
      - sell_through
      - leftover_probability
      - hold
      - higher
      - lower
      - target
      title: Outlook
      description: What to expect if the policy is followed, and what else could be done now.
    ParameterSet:
      properties:
        name:
          type: string
          title: Name
        revision:
          type: string
          title: Revision
          description: Names these parameters, in `If-Match` and in a decision's inputs.
        read_only:
          type: boolean
          title: Read Only
          description: It comes from the config file.
        parameters:
          $ref: '#/components/schemas/Parameters'
        diagnostics:
          $ref: '#/components/schemas/Diagnostics'
          description: Of the optimal policy.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
          description: Doubts that come with every price from this set.
      type: object
      required:
      - name
      - revision
      - read_only
      - parameters
      - diagnostics
      - warnings
      title: ParameterSet
    ParameterSets:
      properties:
        items:
          items:
            $ref: '#/components/schemas/ParameterSet'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: ParameterSets
    Parameters:
      properties:
        demand:
          title: Demand
          description: Units sold per time unit at each price, at a demand level of 1.
          $ref: '#/components/schemas/Demand'
        horizon:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Horizon
          description: Length of the selling period, in time units.
        initial_stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Initial Stock
          description: Units on hand at t = 0. A simulation needs it; prices are served for any stock.
        volatility:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Volatility
          description: σ of the demand level, per square root of a time unit. σ·√horizon may be at most
            3.
          default: 0.0
        disposal_cost:
          type: number
          maximum: 1000000000000000.0
          minimum: -1000000000000000.0
          title: Disposal Cost
          description: Currency paid for each unit unsold at the horizon. Negative is a salvage value.
          default: 0.0
        min_price:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Min Price
          description: The lowest price allowed.
          default: 0.0
        max_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Max Price
          description: The highest price allowed.
        seasonality:
          anyOf:
          - items:
              type: number
              maximum: 1000000.0
              minimum: 0.0
            type: array
            maxItems: 400
            minItems: 1
          - type: 'null'
          title: Seasonality
          description: Multipliers on demand for equal slices of the horizon. 0 is a closed day.
        sales_noise:
          type: number
          maximum: 2.0
          minimum: 0.0
          title: Sales Noise
          description: 'Log standard deviation of the passing noise in one time unit''s sales: 0.2 is
            about 20%.'
          default: 0.0
        initial_uncertainty:
          type: number
          maximum: 2.0
          minimum: 0.0
          title: Initial Uncertainty
          description: 'Log standard deviation of the demand level at t = 0: how wrong the forecast may
            be.'
          default: 0.0
        whole_units:
          type: boolean
          title: Whole Units
          description: Sales are Poisson counts about their expected value. Needs `review_every`.
          default: false
        review_every:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Review Every
          description: Time units between price reviews, from t = 0. Without it the price may change at
            any time.
        rules:
          anyOf:
          - $ref: '#/components/schemas/Rules'
          - type: 'null'
          description: The ladder of prices, and what may be done at a review. Needs `review_every`.
        risk:
          anyOf:
          - $ref: '#/components/schemas/Risk'
          - type: 'null'
          title: Risk
          description: Aversion to risk. The optimal policy then maximises the expected utility of the
            profit.
        dynamics:
          anyOf:
          - $ref: '#/components/schemas/Dynamics'
          - type: 'null'
          description: A trend in the demand level, its pull back, or an uncertain disposal cost or sensitivity.
        prices_seen:
          anyOf:
          - $ref: '#/components/schemas/PriceSpan'
          - type: 'null'
          description: The prices that `demand` was fitted on. A price outside them comes with a warning.
        members:
          anyOf:
          - $ref: '#/components/schemas/Members'
          - type: 'null'
          description: 'Sizes or stores that share the price, each with its own stock. Needs `rules`,
            and makes

            sales `whole_units`.'
      additionalProperties: false
      type: object
      required:
      - demand
      - horizon
      title: Parameters
      description: One product's pricing problem, in one time unit, one currency and units of stock.
      examples:
      - demand:
          kind: linear
          q1: 1.5
          q2: 1
        disposal_cost: 0.5
        horizon: 1
        initial_stock: 1
        volatility: 0.1
    PercentOff:
      properties:
        percent_off:
          items:
            type: number
            exclusiveMaximum: 100.0
            minimum: 0.0
          type: array
          maxItems: 200
          minItems: 1
          title: Percent Off
          description: Such as [0, 20, 30, 50].
        endings:
          anyOf:
          - items:
              type: number
              maximum: 1000000000000000.0
              minimum: 0.0
            type: array
            maxItems: 20
            minItems: 1
          - type: 'null'
          title: Endings
          description: Such as [0.49, 0.99]. Discounted prices are rounded down to one.
        list_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: List Price
          description: By default each series' own.
      additionalProperties: false
      type: object
      required:
      - percent_off
      title: PercentOff
      description: Percentages off a list price.
    PlanAnswer:
      properties:
        totals:
          $ref: '#/components/schemas/PlanTotals'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
          description: Those that concern the whole range.
        items:
          items:
            $ref: '#/components/schemas/PlanItem'
          type: array
          title: Items
          description: Changes first, and then by gain. A series that has sold out has none.
        refused:
          items:
            $ref: '#/components/schemas/Refusal'
          type: array
          title: Refused
          description: The series that could not be priced.
        categories:
          items:
            $ref: '#/components/schemas/CategoryFit'
          type: array
          title: Categories
          description: What was learnt, from the past too.
        time_unit:
          anyOf:
          - type: string
            enum:
            - hour
            - day
            - week
            - month
          - type: 'null'
          title: Time Unit
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
        file:
          anyOf:
          - $ref: '#/components/schemas/FileReport'
          - type: 'null'
          description: How this season's file was read. Null for JSON.
      type: object
      required:
      - totals
      - warnings
      - items
      - refused
      - categories
      - time_unit
      - currency
      - file
      title: PlanAnswer
      description: Prices for a range of products.
    PlanItem:
      properties:
        series:
          type: string
          title: Series
        category:
          anyOf:
          - type: string
          - type: 'null'
          title: Category
        list_price:
          type: number
          title: List Price
        current_price:
          type: number
          title: Current Price
        price:
          type: number
          title: Price
          description: The one to charge until the next review.
        percent_off:
          type: number
          title: Percent Off
          description: 'Off the list price: 30 is 30%.'
        prior_price:
          anyOf:
          - type: number
          - type: 'null'
          title: Prior Price
          description: The lowest price in the 30 days before this one began or begins. Null if one is
            unknown.
        price_before_markdowns:
          anyOf:
          - type: number
          - type: 'null'
          title: Price Before Markdowns
          description: The same before the first of the markdowns that lead to this price, as far as is
            known.
        margin:
          anyOf:
          - type: number
          - type: 'null'
          title: Margin
          description: The share of `price` that is left after `cost`, where that is known.
        stock:
          type: number
          title: Stock
        cover:
          anyOf:
          - type: number
          - type: 'null'
          title: Cover
          description: Periods of stock at today's sales. Null if none are expected.
        value:
          type: number
          title: Value
          description: The profit still expected, leaving out what the stock cost to buy.
        gain:
          type: number
          title: Gain
          description: Over keeping today's price to the end, with the later changes too.
        cost_of_waiting:
          type: number
          title: Cost Of Waiting
          description: What putting this change off by one review would lose.
        markdown_spend:
          type: number
          title: Markdown Spend
          description: List price less price, over the units still expected to sell.
        expected_leftover:
          type: number
          title: Expected Leftover
        path:
          items:
            type: number
          type: array
          title: Path
          description: The likely price at each later review.
        clearing:
          anyOf:
          - $ref: '#/components/schemas/Clearing'
          - type: 'null'
          description: Where much will be left over.
        binding:
          anyOf:
          - type: string
            enum:
            - min_price
            - max_price
            - ladder
            - markdown_only
            - min_step
            - max_step
            - max_changes
            - min_hold
            - frozen
            - change_cost
            - target_sell_through
          - type: 'null'
          title: Binding
          description: The rule without which the price would be another.
        held_back:
          type: boolean
          title: Held Back
          description: Its rows are in doubt, so its price is kept. `warnings` says what to check.
        reason:
          type: string
          title: Reason
          description: For people. Its wording may change.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - series
      - category
      - list_price
      - current_price
      - price
      - percent_off
      - margin
      - stock
      - cover
      - value
      - gain
      - cost_of_waiting
      - markdown_spend
      - expected_leftover
      - path
      - clearing
      - binding
      - held_back
      - reason
      - warnings
      title: PlanItem
      description: The price for one series, and why.
    PlanRequest:
      properties:
        history:
          items:
            $ref: '#/components/schemas/HistoryRow'
          type: array
          maxItems: 250000
          minItems: 1
          title: History
          description: In any order.
        time_unit:
          anyOf:
          - $ref: '#/components/schemas/PlanRequestTimeUnit'
          - type: 'null'
          title: Time Unit
          description: The length of one row.
        rules:
          $ref: '#/components/schemas/RangeRules'
          description: As in a parameter set, once for all.
        review_every:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Review Every
          description: Periods between price reviews. 1 by default.
        kind:
          description: The demand curve to fit.
          default: exponential
          $ref: '#/components/schemas/PlanRequestKind'
        elasticity:
          anyOf:
          - $ref: '#/components/schemas/Elasticity'
          - type: 'null'
          description: What is believed before the data. By default a typical one.
        salvage_share:
          type: number
          maximum: 1.0
          minimum: -10.0
          title: Salvage Share
          description: What a leftover fetches, as a share of its list price. Negative is a cost.
          default: 0.0
        floor_at_cost:
          type: boolean
          title: Floor At Cost
          description: Never cut a price to below `cost`.
          default: false
        budget:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Budget
          description: 'The most to give away from now on: the expected units times list price less price.'
        target_sell_through:
          anyOf:
          - type: number
            maximum: 1.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Target Sell Through
          description: 'The share of the whole range''s units to have sold by the end: 0.9 is 90%.'
        currency:
          anyOf:
          - type: string
            pattern: ^[A-Z]{3}$
          - type: 'null'
          title: Currency
          description: An ISO 4217 code, such as EUR. By default prices get the decimals that the rows
            show.
        horizon:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Horizon
          description: Periods left after the last row. Required, unless `products` gives each its own.
        products:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/SeriesTerms'
            type: object
          - type: 'null'
          title: Products
          description: By series.
        past:
          anyOf:
          - items:
              $ref: '#/components/schemas/HistoryRow'
            type: array
            maxItems: 250000
            minItems: 1
          - type: 'null'
          title: Past
          description: Rows of earlier seasons, with their own `t`. They only teach.
      additionalProperties: false
      type: object
      required:
      - history
      - rules
      title: PlanRequest
      description: This season's rows so far. A series that has sold out only teaches.
      examples:
      - history:
        - price: 80
          series: coat
          sold: 21
          stock: 379
          t: 0
        - price: 80
          series: coat
          sold: 17
          stock: 362
          t: 1
        - price: 80
          series: coat
          sold: 18
          stock: 344
          t: 2
        - price: 20
          series: hat
          sold: 33
          stock: 267
          t: 0
        - price: 20
          series: hat
          sold: 29
          stock: 238
          t: 1
        - price: 20
          series: hat
          sold: 31
          stock: 207
          t: 2
        horizon: 7
        rules:
          ladder:
            percent_off:
            - 0
            - 20
            - 30
            - 50
          markdown_only: true
        time_unit: week
    PlanRequestKind:
      type: string
      enum:
      - linear
      - exponential
      - isoelastic
    PlanRequestTimeUnit:
      type: string
      enum:
      - hour
      - day
      - week
      - month
    PlanTerms:
      properties:
        rules:
          $ref: '#/components/schemas/RangeRules'
          description: As in a parameter set, once for all.
        review_every:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Review Every
          description: Periods between price reviews. 1 by default.
        kind:
          description: The demand curve to fit.
          default: exponential
          $ref: '#/components/schemas/PlanTermsKind'
        elasticity:
          anyOf:
          - $ref: '#/components/schemas/Elasticity'
          - type: 'null'
          description: What is believed before the data. By default a typical one.
        salvage_share:
          type: number
          maximum: 1.0
          minimum: -10.0
          title: Salvage Share
          description: What a leftover fetches, as a share of its list price. Negative is a cost.
          default: 0.0
        floor_at_cost:
          type: boolean
          title: Floor At Cost
          description: Never cut a price to below `cost`.
          default: false
        budget:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Budget
          description: 'The most to give away from now on: the expected units times list price less price.'
        target_sell_through:
          anyOf:
          - type: number
            maximum: 1.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Target Sell Through
          description: 'The share of the whole range''s units to have sold by the end: 0.9 is 90%.'
        currency:
          anyOf:
          - type: string
            pattern: ^[A-Z]{3}$
          - type: 'null'
          title: Currency
          description: An ISO 4217 code, such as EUR. By default prices get the decimals that the rows
            show.
        ends_at:
          type: string
          maxLength: 40
          title: Ends At
          description: When selling stops. A date sells through that day.
        timezone:
          type: string
          maxLength: 64
          title: Timezone
          description: An IANA name, such as Europe/Oslo.
          default: UTC
        time_unit:
          anyOf:
          - $ref: '#/components/schemas/PlanTermsTimeUnit'
          - type: 'null'
          title: Time Unit
          description: The period to add rows up to. By default that of the first upload.
        starts_at:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          title: Starts At
          description: When `t` is 0, for rows that have no dates.
        holdout:
          type: number
          maximum: 0.5
          minimum: 0.0
          title: Holdout
          description: The share of the styles to leave to the shop's usual way, so as to measure the
            gain.
          default: 0.0
      additionalProperties: false
      type: object
      required:
      - rules
      - ends_at
      title: PlanTerms
      description: How a range is priced. `budget` and `frozen` count from the run that first has them.
      examples:
      - currency: EUR
        ends_at: '2027-02-28'
        rules:
          ladder:
            percent_off:
            - 0
            - 20
            - 30
            - 50
          markdown_only: true
        starts_at: '2026-11-02'
    PlanTermsKind:
      type: string
      enum:
      - linear
      - exponential
      - isoelastic
    PlanTermsTimeUnit:
      type: string
      enum:
      - hour
      - day
      - week
      - month
    PlanTotals:
      properties:
        changes:
          type: integer
          title: Changes
        value:
          type: number
          title: Value
        gain:
          type: number
          title: Gain
        markdown_spend:
          type: number
          title: Markdown Spend
        sell_through:
          type: number
          title: Sell Through
          description: The share of the season's units that is expected to have sold, with those sold
            so far.
        stock:
          type: number
          title: Stock
        expected_leftover:
          type: number
          title: Expected Leftover
        limit_met:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Limit Met
          description: Whether the `budget` or the `target_sell_through` is. Null with neither.
        cost_of_limit:
          anyOf:
          - type: number
          - type: 'null'
          title: Cost Of Limit
          description: The value that is given up for it.
      type: object
      required:
      - changes
      - value
      - gain
      - markdown_spend
      - sell_through
      - stock
      - expected_leftover
      - limit_met
      - cost_of_limit
      title: PlanTotals
      description: Over the items, from now to the end.
    Points:
      properties:
        id:
          type: string
          title: Id
        t:
          items:
            type: number
          type: array
          title: T
        price:
          items:
            type: number
          type: array
          title: Price
        sold:
          items:
            type: number
          type: array
          title: Sold
      type: object
      required:
      - id
      - t
      - price
      - sold
      title: Points
      description: A series' latest usable rows, as columns in order of time.
    PowerUtility:
      properties:
        utility:
          type: string
          const: power
          title: Utility
          default: power
        aversion:
          type: number
          maximum: 50.0
          exclusiveMinimum: 0.0
          title: Aversion
          description: 'Relative risk aversion, with no unit: 1 to 5 is usual.'
        wealth:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Wealth
          description: Currency held apart from this product. It must exceed the worst disposal bill.
      additionalProperties: false
      type: object
      required:
      - utility
      - aversion
      - wealth
      title: PowerUtility
      description: (wealth + profit)^(1 − aversion)/(1 − aversion), or its logarithm at an aversion of
        1.
    Price:
      properties:
        status:
          type: string
          enum:
          - selling
          - sold_out
          - ended
          title: Status
        price:
          anyOf:
          - type: number
          - type: 'null'
          title: Price
          description: In the set's currency. Null unless selling.
        value:
          type: number
          title: Value
          description: 'Expected profit still to come, in currency, after the costs of disposal, changes
            and a missed

            target. `deterministic` and `rounded` take demand to be certain. With `risk`, `optimal` gives

            the certainty equivalent.'
        marginal_value:
          anyOf:
          - type: number
          - type: 'null'
          title: Marginal Value
          description: What one more unit of stock would add to `value`. Null when sold out.
        g:
          type: number
          title: G
          description: The demand level used.
        next_review:
          anyOf:
          - type: number
          - type: 'null'
          title: Next Review
          description: When to ask again. Null if the price may change at any time, or no review is left.
        regime:
          anyOf:
          - type: string
            enum:
            - sell_out
            - overstock
          - type: 'null'
          title: Regime
          description: '`sell_out` if scarce stock holds the price up; `overstock` if some is best left
            unsold.'
        expected_sales:
          anyOf:
          - type: number
          - type: 'null'
          title: Expected Sales
          description: 'Units expected to sell by the horizon. With no reviews: if this price and level
            held.'
        binding:
          anyOf:
          - type: string
            enum:
            - min_price
            - max_price
            - ladder
            - markdown_only
            - min_step
            - max_step
            - max_changes
            - min_hold
            - frozen
            - change_cost
            - target_sell_through
          - type: 'null'
          title: Binding
          description: The limit or rule without which the price would be another.
        outlook:
          anyOf:
          - $ref: '#/components/schemas/Outlook'
          - type: 'null'
          description: For a set with reviews.
        members:
          anyOf:
          - additionalProperties:
              $ref: '#/components/schemas/MemberOutlook'
            type: object
          - type: 'null'
          title: Members
          description: For a set with `members`.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - status
      - price
      - value
      - marginal_value
      - g
      - next_review
      - regime
      - expected_sales
      - binding
      - outlook
      - warnings
      title: Price
      description: The price to charge, and why.
      examples:
      - status: selling
        price: 28
        value: 17655
        marginal_value: 7.58
        g: 0.8
        next_review: 5
        regime: sell_out
        expected_sales: 731
        binding: null
        outlook:
          period_sales: 76.5
          sell_through: 0.951
          leftover_probability: 0.684
          hold:
            price: 36
            value: 17424
            breaks: null
          higher:
            price: 32
            value: 17566
            breaks: null
          lower:
            price: 24
            value: 17214
            breaks: null
          target: null
        members: null
        warnings: []
    PriceRange:
      properties:
        min:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Min
          description: The lowest price, in currency.
        max:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Max
          description: No price is above this.
        step:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Step
          description: The distance between prices, counted up from `min`.
      additionalProperties: false
      type: object
      required:
      - min
      - max
      - step
      title: PriceRange
      description: Evenly spaced prices.
    PriceRequest:
      properties:
        parameter_set:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^/\x00-\x1f\x7f]+$
          - type: 'null'
          title: Parameter Set
          description: The name of a parameter set that the service knows. Send this or `parameters`.
        parameters:
          anyOf:
          - $ref: '#/components/schemas/Parameters'
          - type: 'null'
          description: A parameter set of the request's own. It is solved on first use, and cached.
        policy:
          anyOf:
          - $ref: '#/components/schemas/PriceRequestPolicy'
          - type: 'null'
          title: Policy
          description: '`optimal` by default.'
        t:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: T
          description: Time since the start, in the set's time units, up to its horizon.
        s:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: S
          description: Units in stock.
        stocks:
          anyOf:
          - additionalProperties:
              type: number
              maximum: 1000000000000000.0
              minimum: 0.0
            type: object
            maxProperties: 5000
          - type: 'null'
          title: Stocks
          description: 'For a set with `members`, in place of `s`: the units of each.'
        g:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: G
          description: The demand level, as a multiple of the set's demand curve. 1 by default.
        observations:
          anyOf:
          - items:
              $ref: '#/components/schemas/Observation'
            type: array
            maxItems: 10000
            minItems: 1
          - type: 'null'
          title: Observations
          description: Stock counts. They give `g`, and the latest gives `t` and `s`.
        method:
          anyOf:
          - $ref: '#/components/schemas/PriceRequestMethod'
          - type: 'null'
          title: Method
          description: How `g` is estimated from `observations`. By default, as suits the set.
        current_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Current Price
          description: The price being charged, for a set with reviews. By default, the latest observation's.
        changes_made:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 0.0
          - type: 'null'
          title: Changes Made
          description: Price changes so far, for `max_changes`. The first price is not a change.
        held_for:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 0.0
          - type: 'null'
          title: Held For
          description: 'Reviews since the price was set, for `min_hold`: 1 if it was set at the previous
            review.'
        revenue:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Revenue
          description: Currency taken so far, for power utility.
        current_disposal_cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Current Disposal Cost
          description: What disposing of a unit would cost now, for `cost_volatility`.
        current_sensitivity:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Current Sensitivity
          description: 'The multiplier on q2, for `sensitivity_volatility`: now, and in observations with
            none.'
      additionalProperties: false
      type: object
      title: PriceRequest
      description: 'A product''s state: `t` and `s`, or its `observations`.'
      examples:
      - current_price: 36
        g: 0.8
        parameter_set: clearance
        s: 780
        t: 4
    PriceRequestMethod:
      type: string
      enum:
      - last_interval
      - filter
    PriceRequestPolicy:
      type: string
      enum:
      - optimal
      - deterministic
      - asymptotic
      - rounded
    PriceSpan:
      properties:
        min:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Min
          description: The lowest, in currency.
        max:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Max
          description: The highest, in currency.
      additionalProperties: false
      type: object
      required:
      - min
      - max
      title: PriceSpan
      description: The prices from one to another.
    Prices:
      properties:
        items:
          items:
            anyOf:
            - $ref: '#/components/schemas/Price'
            - $ref: '#/components/schemas/Failure'
          type: array
          title: Items
          description: In the order of the request.
      type: object
      required:
      - items
      title: Prices
    PricesRequest:
      properties:
        parameter_set:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^/\x00-\x1f\x7f]+$
          - type: 'null'
          title: Parameter Set
          description: The name of a parameter set that the service knows. Send this or `parameters`.
        parameters:
          anyOf:
          - $ref: '#/components/schemas/Parameters'
          - type: 'null'
          description: A parameter set of the request's own. It is solved on first use, and cached.
        policy:
          description: For the items that name none.
          default: optimal
          $ref: '#/components/schemas/PricesRequestPolicy'
        items:
          items:
            $ref: '#/components/schemas/PriceRequest'
          type: array
          maxItems: 50000
          title: Items
          description: Up to 500 different sets may be sent in their `parameters`.
      additionalProperties: false
      type: object
      required:
      - items
      title: PricesRequest
      description: Many `/price` requests. The set and `policy` here are the defaults of the items.
      examples:
      - items:
        - s: 1
          t: 0
        - g: 0.9
          s: 0.4
          t: 0.5
        parameter_set: paper
    PricesRequestPolicy:
      type: string
      enum:
      - optimal
      - deterministic
      - asymptotic
      - rounded
    Problem:
      properties:
        type:
          type: string
          title: Type
          description: Stable, for programs to match on, such as `urn:sellthrough:problem:invalid-input`.
        title:
          type: string
          title: Title
          description: What `type` means, in words.
        status:
          type: integer
          title: Status
          description: The HTTP status.
        detail:
          type: string
          title: Detail
          description: What was wrong this time. Its wording may change.
        errors:
          items:
            $ref: '#/components/schemas/Fault'
          type: array
          title: Errors
          description: The first 20 faults.
      type: object
      required:
      - type
      - title
      - status
      - detail
      - errors
      title: Problem
      description: Why a request was refused (RFC 9457).
    Product:
      properties:
        parameter_set:
          anyOf:
          - type: string
          - type: 'null'
          title: Parameter Set
          description: Null if the product has a set of its own.
        policy:
          type: string
          enum:
          - optimal
          - deterministic
          - asymptotic
          - rounded
          title: Policy
        starts_at:
          type: string
          format: date-time
          title: Starts At
          description: When t is 0.
        ends_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Ends At
          description: When selling stops. Null if the set's `horizon` says.
        time_unit:
          type: string
          enum:
          - hour
          - day
          - week
          title: Time Unit
        timezone:
          type: string
          title: Timezone
        currency:
          type: string
          title: Currency
        initial_stock:
          anyOf:
          - type: number
          - type: 'null'
          title: Initial Stock
          description: Its own, if it was given one.
        id:
          type: string
          title: Id
        parameters:
          anyOf:
          - $ref: '#/components/schemas/Parameters'
          - type: 'null'
          description: Its own set. Null if it uses a named one.
        revision:
          type: string
          title: Revision
          description: For `If-Match`. Counts and decisions do not change it.
        needs_change:
          type: boolean
          title: Needs Change
          description: The latest decision's price is not the one on the shelf, as far as that was reported.
        advice_current:
          type: boolean
          title: Advice Current
          description: 'False once a count, a withdrawal, a changed set or a review that is due has outdated
            the

            latest decision, and while there is none.'
          default: false
        latest_observation:
          anyOf:
          - $ref: '#/components/schemas/StoredCount'
          - type: 'null'
        latest_decision:
          anyOf:
          - $ref: '#/components/schemas/Decision'
          - type: 'null'
      type: object
      required:
      - parameter_set
      - policy
      - starts_at
      - ends_at
      - time_unit
      - timezone
      - currency
      - id
      - parameters
      - revision
      - needs_change
      - latest_observation
      - latest_decision
      title: Product
      description: A stored product.
    ProductCount:
      properties:
        at:
          type: string
          maxLength: 40
          title: At
          description: 'When the stock was counted: an ISO 8601 time, by default in the product''s time
            zone.'
        stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Stock
          description: Units counted.
        stocks:
          anyOf:
          - additionalProperties:
              type: number
              maximum: 1000000000000000.0
              minimum: 0.0
            type: object
            maxProperties: 5000
          - type: 'null'
          title: Stocks
          description: 'For a set with `members`, in place of `stock`: the units counted of each.'
        price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Price
          description: The price charged since the previous count. The first count may omit it.
        sold:
          title: Sold
          description: 'Units sold since the previous count, less returns: in all, or by member. Trusted
            over the

            change in stock.'
          if: false
          else:
            anyOf:
            - if: false
              else:
                oneOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                - additionalProperties:
                    type: number
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                  type: object
                  maxProperties: 5000
            - type: 'null'
          x-nullable: true
        received:
          title: Received
          description: 'Units delivered since the previous count: in all, or by member.'
          if: false
          else:
            anyOf:
            - if: false
              else:
                oneOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: 0.0
                - additionalProperties:
                    type: number
                    maximum: 1000000000000000.0
                    minimum: 0.0
                  type: object
                  maxProperties: 5000
            - type: 'null'
          x-nullable: true
        promotion:
          type: boolean
          title: Promotion
          description: The price was temporary. It explains the sales, and the rules ignore it.
          default: false
        confirmed:
          type: boolean
          title: Confirmed
          description: Believe this count, however unlikely it looks.
          default: false
        product:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f]+$
          title: Product
          description: The product's id.
      additionalProperties: false
      type: object
      required:
      - at
      - product
      title: ProductCount
      description: A stock count of one product in a batch.
      examples:
      - at: 2026-10-12T00:00
        price: 40
        product: coat-1
        stock: 955
    ProductDecision:
      properties:
        at:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          title: At
          description: An ISO 8601 time, or a date for the start of that day. By default, now.
        current_disposal_cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Current Disposal Cost
          description: What disposing of a unit would cost now, for `cost_volatility`.
        current_sensitivity:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Current Sensitivity
          description: 'The multiplier on q2, for `sensitivity_volatility`: now, and at every count.'
        product:
          type: string
          maxLength: 200
          minLength: 1
          pattern: ^[^\x00-\x1f\x7f]+$
          title: Product
          description: The product's id.
      additionalProperties: false
      type: object
      required:
      - product
      title: ProductDecision
      description: One product of a batch.
      examples:
      - product: coat-1
    ProductListRequest:
      properties:
        products:
          items:
            $ref: '#/components/schemas/ListedProduct'
          type: array
          maxItems: 500000
          minItems: 1
          title: Products
          description: A row for each SKU or style, perhaps by store.
      additionalProperties: false
      type: object
      required:
      - products
      title: ProductListRequest
      description: The whole product list, in place of the one before.
      examples:
      - products:
        - cost: 30
          style: coat
    ProductRequest:
      properties:
        parameter_set:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^/\x00-\x1f\x7f]+$
          - type: 'null'
          title: Parameter Set
          description: The name of a parameter set that the service knows. Send this or `parameters`.
        parameters:
          anyOf:
          - $ref: '#/components/schemas/Parameters'
          - type: 'null'
          description: A parameter set of the request's own. It is solved on first use, and cached.
        policy:
          default: optimal
          $ref: '#/components/schemas/ProductRequestPolicy'
        starts_at:
          type: string
          maxLength: 40
          title: Starts At
          description: 'When t is 0: an ISO 8601 time, or a date for the start of that day.'
        ends_at:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          title: Ends At
          description: When selling stops, in place of the set's `horizon`. A date sells through that
            day.
        time_unit:
          type: string
          enum:
          - hour
          - day
          - week
          title: Time Unit
          description: The set's time unit. Days and weeks follow the local clock.
        timezone:
          type: string
          maxLength: 64
          title: Timezone
          description: An IANA name, such as Europe/Oslo. Times with no offset are read in it.
          default: UTC
        currency:
          type: string
          pattern: ^[A-Z]{3}$
          title: Currency
          description: An ISO 4217 code, such as EUR. Prices are rounded to its smallest unit.
        initial_stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Initial Stock
          description: Units at the start, in place of the set's. By default, the count that opens the
            season.
      additionalProperties: false
      type: object
      required:
      - starts_at
      - time_unit
      - currency
      title: ProductRequest
      description: 'A product: a named set or its own, and the calendar and currency that the set is in.'
      examples:
      - currency: EUR
        parameter_set: clearance
        starts_at: '2026-10-05'
        time_unit: week
        timezone: Europe/Oslo
    ProductRequestPolicy:
      type: string
      enum:
      - optimal
      - deterministic
      - asymptotic
      - rounded
    ProductResults:
      properties:
        items:
          items:
            anyOf:
            - $ref: '#/components/schemas/Product'
            - $ref: '#/components/schemas/Failure'
          type: array
          title: Items
          description: In the order of the request.
      type: object
      required:
      - items
      title: ProductResults
    ProductState:
      properties:
        counted_at:
          type: string
          format: date-time
          title: Counted At
        stock:
          type: number
          title: Stock
        g:
          type: number
          title: G
          description: 'The demand level: a multiple of the set''s demand curve.'
        current_price:
          anyOf:
          - type: number
          - type: 'null'
          title: Current Price
          description: The price taken to be on the shelf.
        changes_made:
          type: integer
          title: Changes Made
          description: Since the start. The first price is not a change.
        held_for:
          anyOf:
          - type: integer
          - type: 'null'
          title: Held For
          description: Reviews since the price was set. Null without reviews, or if none has set it yet.
        revenue:
          type: number
          title: Revenue
          description: Taken between the season's counts, in currency.
      type: object
      required:
      - counted_at
      - stock
      - g
      - current_price
      - changes_made
      - held_for
      - revenue
      title: ProductState
      description: What the counts show, as of the latest.
    Products:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Product'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: Products
    ProductsRequest:
      properties:
        items:
          items:
            $ref: '#/components/schemas/NamedProduct'
          type: array
          maxItems: 1000
          title: Items
          description: Each is stored, or fails alone.
      additionalProperties: false
      type: object
      required:
      - items
      title: ProductsRequest
      description: Many products.
      examples:
      - items:
        - currency: EUR
          id: coat-1
          parameter_set: clearance
          starts_at: '2026-10-05'
          time_unit: week
          timezone: Europe/Oslo
    Quantities:
      properties:
        elasticity:
          type: number
          title: Elasticity
        volatility:
          type: number
          title: Volatility
        sales_noise:
          type: number
          title: Sales Noise
      type: object
      required:
      - elasticity
      - volatility
      - sales_noise
      title: Quantities
      description: One number for each quantity that series learn from each other.
    RangeRules:
      properties:
        ladder:
          title: Ladder
          description: The prices allowed, besides the one that a series has now.
          if: false
          else:
            oneOf:
            - items:
                type: number
                maximum: 1000000000000000.0
                minimum: 1.0e-15
              type: array
              maxItems: 200
              minItems: 1
            - $ref: '#/components/schemas/PriceRange'
            - $ref: '#/components/schemas/PercentOff'
        markdown_only:
          type: boolean
          title: Markdown Only
          description: The price may never rise.
          default: false
        max_changes:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 0.0
          - type: 'null'
          title: Max Changes
          description: The most times that the price may change.
        min_hold:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 0.0
          - type: 'null'
          title: Min Hold
          description: Reviews for which a price must stand before it may change.
        min_step:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
          - type: 'null'
          title: Min Step
          description: 'The smallest change, as a fraction of the current price: 0.1 is 10%.'
        max_step:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Max Step
          description: The largest change, as a fraction of the current price.
        change_cost:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Change Cost
          description: Currency that each change costs.
          default: 0.0
        frozen:
          anyOf:
          - items:
              type: integer
              maximum: 1000000.0
              minimum: 0.0
            type: array
            maxItems: 400
          - type: 'null'
          title: Frozen
          description: Reviews, counted from 0, at which the price may not change.
        target_sell_through:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - ladder
      title: RangeRules
      description: A set's rules, for every series. Reviews count from 0 for this one.
    RealPath:
      properties:
        profit:
          type: number
          title: Profit
          description: Revenue less disposal, change costs and penalties, in currency.
        sell_through:
          type: number
          title: Sell Through
          description: The share of the initial stock that was sold.
        prices:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Prices
          description: One for each time unit from `start`. Null where there is no row, or no stock left.
      type: object
      required:
      - profit
      - sell_through
      - prices
      title: RealPath
      description: The real prices and sales, until they used up the stock.
    Recomputation:
      properties:
        same_price:
          type: boolean
          title: Same Price
        same_version:
          type: boolean
          title: Same Version
          description: 'False if another version of the service made the logged decision. A fault that
            has been

            corrected since may then give another price.'
          default: true
        logged:
          $ref: '#/components/schemas/Decision'
        recomputed:
          $ref: '#/components/schemas/Decision'
        parameters:
          $ref: '#/components/schemas/Parameters'
          description: The product's set as it was.
        observations:
          items:
            $ref: '#/components/schemas/CountRequest'
          type: array
          title: Observations
          description: The product's counts as they were, some of which may since have been withdrawn.
        shelf_prices:
          items:
            $ref: '#/components/schemas/ShelfPriceRequest'
          type: array
          title: Shelf Prices
          description: Likewise.
      type: object
      required:
      - same_price
      - logged
      - recomputed
      - parameters
      - observations
      title: Recomputation
      description: A logged decision, made again from what was known then.
    Reference:
      properties:
        kind:
          type: string
          enum:
          - linear
          - exponential
          - isoelastic
          title: Kind
        reference_price:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Reference Price
          description: A price at which sales are known.
        reference_demand:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Reference Demand
          description: Units sold per time unit at that price.
        elasticity:
          type: number
          maximum: 50.0
          minimum: -50.0
          title: Elasticity
          description: Per cent of sales lost for each per cent on that price. Either sign means the same.
      additionalProperties: false
      type: object
      required:
      - kind
      - reference_price
      - reference_demand
      - elasticity
      title: Reference
      description: 'A formula curve as retailers say it: one known point, and the elasticity there.'
    Refusal:
      properties:
        id:
          type: string
          title: Id
        code:
          type: string
          title: Code
          description: Stable, for programs to match on.
        detail:
          type: string
          title: Detail
      type: object
      required:
      - id
      - code
      - detail
      title: Refusal
      description: A series that has no fit.
    Risk:
      type: object
      description: 'Set the fields of one of these: ExponentialUtility (utility, aversion); PowerUtility
        (utility, aversion, wealth).'
      properties:
        utility:
          type: string
          enum:
          - exponential
          - power
        aversion:
          type: number
        wealth:
          type: number
      required:
      - utility
      - aversion
      if: false
      else:
        oneOf:
        - $ref: '#/components/schemas/ExponentialUtility'
        - $ref: '#/components/schemas/PowerUtility'
    Rules:
      properties:
        ladder:
          title: Ladder
          description: The prices allowed. Those outside the set's limits are left out.
          if: false
          else:
            oneOf:
            - items:
                type: number
                maximum: 1000000000000000.0
                minimum: 1.0e-15
              type: array
              maxItems: 200
              minItems: 1
            - $ref: '#/components/schemas/PriceRange'
            - $ref: '#/components/schemas/Discounts'
        markdown_only:
          type: boolean
          title: Markdown Only
          description: The price may never rise.
          default: false
        max_changes:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 0.0
          - type: 'null'
          title: Max Changes
          description: The most times that the price may change.
        min_hold:
          anyOf:
          - type: integer
            maximum: 1000000.0
            minimum: 0.0
          - type: 'null'
          title: Min Hold
          description: Reviews for which a price must stand before it may change.
        min_step:
          anyOf:
          - type: number
            maximum: 100.0
            minimum: 0.0
          - type: 'null'
          title: Min Step
          description: 'The smallest change, as a fraction of the current price: 0.1 is 10%.'
        max_step:
          anyOf:
          - type: number
            maximum: 100.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Max Step
          description: The largest change, as a fraction of the current price.
        change_cost:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Change Cost
          description: Currency that each change costs.
          default: 0.0
        frozen:
          anyOf:
          - items:
              type: integer
              maximum: 1000000.0
              minimum: 0.0
            type: array
            maxItems: 400
          - type: 'null'
          title: Frozen
          description: Reviews, counted from 0, at which the price may not change.
        target_sell_through:
          anyOf:
          - $ref: '#/components/schemas/Target'
          - type: 'null'
      additionalProperties: false
      type: object
      required:
      - ladder
      title: Rules
      description: What may be charged at a review. The first price is free, and is not a change.
    Run:
      properties:
        prices_from:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Prices From
          description: The time of the review that it is for.
        totals:
          anyOf:
          - $ref: '#/components/schemas/PlanTotals'
          - type: 'null'
          description: Without the styles that are held out.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        refused:
          items:
            $ref: '#/components/schemas/Refusal'
          type: array
          title: Refused
        categories:
          items:
            $ref: '#/components/schemas/CategoryFit'
          type: array
          title: Categories
        time_unit:
          anyOf:
          - $ref: '#/components/schemas/RunTimeUnit'
          - type: 'null'
          title: Time Unit
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
        holdout:
          anyOf:
          - $ref: '#/components/schemas/Trial'
          - type: 'null'
        id:
          type: string
          title: Id
        at:
          type: string
          format: date-time
          title: At
          description: When it was started.
        status:
          type: string
          enum:
          - running
          - done
          - failed
          title: Status
        progress:
          type: number
          title: Progress
          description: From 0 to 1.
        error:
          anyOf:
          - type: string
          - type: 'null'
          title: Error
          description: Why it failed.
        current:
          type: boolean
          title: Current
          description: False once an upload or a change to the plan has outdated it. It cannot be approved
            then.
        approvals:
          $ref: '#/components/schemas/Tally'
      type: object
      required:
      - id
      - at
      - status
      - progress
      - error
      - current
      - approvals
      title: Run
      description: One pricing of a plan. What it found is there once it is done.
    RunItem:
      properties:
        series:
          type: string
          title: Series
        category:
          anyOf:
          - type: string
          - type: 'null'
          title: Category
        list_price:
          type: number
          title: List Price
        current_price:
          type: number
          title: Current Price
        price:
          type: number
          title: Price
          description: The one to charge until the next review.
        percent_off:
          type: number
          title: Percent Off
          description: 'Off the list price: 30 is 30%.'
        prior_price:
          anyOf:
          - type: number
          - type: 'null'
          title: Prior Price
          description: The lowest price in the 30 days before this one began or begins. Null if one is
            unknown.
        price_before_markdowns:
          anyOf:
          - type: number
          - type: 'null'
          title: Price Before Markdowns
          description: The same before the first of the markdowns that lead to this price, as far as is
            known.
        margin:
          anyOf:
          - type: number
          - type: 'null'
          title: Margin
          description: The share of `price` that is left after `cost`, where that is known.
        stock:
          type: number
          title: Stock
        cover:
          anyOf:
          - type: number
          - type: 'null'
          title: Cover
          description: Periods of stock at today's sales. Null if none are expected.
        value:
          type: number
          title: Value
          description: The profit still expected, leaving out what the stock cost to buy.
        gain:
          type: number
          title: Gain
          description: Over keeping today's price to the end, with the later changes too.
        cost_of_waiting:
          type: number
          title: Cost Of Waiting
          description: What putting this change off by one review would lose.
        markdown_spend:
          type: number
          title: Markdown Spend
          description: List price less price, over the units still expected to sell.
        expected_leftover:
          type: number
          title: Expected Leftover
        path:
          items:
            type: number
          type: array
          title: Path
          description: The likely price at each later review.
        clearing:
          anyOf:
          - $ref: '#/components/schemas/Clearing'
          - type: 'null'
          description: Where much will be left over.
        binding:
          anyOf:
          - type: string
            enum:
            - min_price
            - max_price
            - ladder
            - markdown_only
            - min_step
            - max_step
            - max_changes
            - min_hold
            - frozen
            - change_cost
            - target_sell_through
          - type: 'null'
          title: Binding
          description: The rule without which the price would be another.
        held_back:
          type: boolean
          title: Held Back
          description: Its rows are in doubt, so its price is kept. `warnings` says what to check.
        reason:
          type: string
          title: Reason
          description: For people. Its wording may change.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        held_out:
          type: boolean
          title: Held Out
          description: It is left to the shop's usual way, so it has no advice.
          default: false
        approval:
          anyOf:
          - $ref: '#/components/schemas/Approval'
          - type: 'null'
          description: The latest.
      type: object
      required:
      - series
      - category
      - list_price
      - current_price
      - price
      - percent_off
      - margin
      - stock
      - cover
      - value
      - gain
      - cost_of_waiting
      - markdown_spend
      - expected_leftover
      - path
      - clearing
      - binding
      - held_back
      - reason
      - warnings
      title: RunItem
      description: The price for one series in a run.
    RunItems:
      properties:
        items:
          items:
            $ref: '#/components/schemas/RunItem'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: RunItems
    RunTimeUnit:
      type: string
      enum:
      - hour
      - day
      - week
      - month
    Runs:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Run'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: Runs
    SalesOptions:
      properties:
        decimal:
          anyOf:
          - $ref: '#/components/schemas/SalesOptionsDecimal'
          - type: 'null'
          title: Decimal
          description: 'The decimal mark: 1.234 is a little over one with point, and over a thousand with
            comma.'
        separator:
          anyOf:
          - $ref: '#/components/schemas/SalesOptionsSeparator'
          - type: 'null'
          title: Separator
          description: What stands between the columns of a text file.
        encoding:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Encoding
          description: A text file's encoding, such as cp1250.
        sheet:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Sheet
          description: The name of the workbook's sheet to read, or of the file in a zip of several.
        where:
          items:
            type: string
            maxLength: 2000
          type: array
          maxItems: 20
          title: Where
          description: The rows to keep, such as Status=paid|shipped or Store!=web. Status=* keeps them
            all.
          default: []
        date:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Date
          description: The column of dates, or of numbered periods.
        price:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Price
          description: The column of prices charged for one unit.
        sold:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Sold
          description: The column of units sold.
        stock:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Stock
          description: The column of units in stock, or none.
        series:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 10
          title: Series
          description: The columns that tell series apart, or none. sku:9 takes the first 9 characters
            of sku.
          default: []
        date_order:
          anyOf:
          - $ref: '#/components/schemas/SalesOptionsDateOrder'
          - type: 'null'
          title: Date Order
          description: The order of day, month and year in a date such as 02/01/2017.
        timezone:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Timezone
          description: The shop's time zone, such as Europe/Oslo, for times that are in UTC or have an
            offset.
        year_starts:
          anyOf:
          - type: string
            pattern: ^\d{4}-\d\d-\d\d$
          - type: 'null'
          title: Year Starts
          description: 'For numbered weeks: the first day of week 1 in any one fiscal year, such as 2024-02-04.'
        revenue:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Revenue
          description: The column of money taken, from which the price is derived.
        returns:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Returns
          description: The rows that are returns, whichever sign their units have, such as Type=R.
        discount:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Discount
          description: The column of discounts that are still to be taken off the price, or none.
        discount_is:
          anyOf:
          - $ref: '#/components/schemas/SalesOptionsDiscountIs'
          - type: 'null'
          title: Discount Is
          description: 'What a discount is: a percentage, money off each unit, or money off the row''s
            total.'
        stock_at:
          anyOf:
          - $ref: '#/components/schemas/SalesOptionsStockAt'
          - type: 'null'
          title: Stock At
          description: Whether the stock was counted before its row's sales or after them.
        member:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 10
          title: Member
          description: The columns of sizes or stores that share their series' price, or none.
          default: []
        category:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Category
          description: The column that says which series are alike, or none.
        list_price:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: List Price
          description: The column of full prices, or none.
        cost:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
          - type: 'null'
          title: Cost
          description: The column of what a unit cost to buy, or none.
        features:
          items:
            type: string
            maxLength: 200
            minLength: 1
          type: array
          maxItems: 20
          title: Features
          description: The columns of numbers or yes/no flags to control for, such as promotions.
          default: []
        period:
          anyOf:
          - $ref: '#/components/schemas/SalesOptionsPeriod'
          - type: 'null'
          title: Period
          description: The time unit. Shorter rows are summed up to it.
        rows:
          anyOf:
          - $ref: '#/components/schemas/SalesOptionsRows'
          - type: 'null'
          title: Rows
          description: 'What rows are: totals for periods (a gap is unknown), or till lines (a gap sold
            nothing).'
      additionalProperties: false
      type: object
      title: SalesOptions
    SalesOptionsDateOrder:
      type: string
      enum:
      - dmy
      - mdy
      - ymd
    SalesOptionsDecimal:
      type: string
      enum:
      - point
      - comma
    SalesOptionsDiscountIs:
      type: string
      enum:
      - percent
      - each
      - total
    SalesOptionsPeriod:
      type: string
      enum:
      - hour
      - day
      - week
      - month
    SalesOptionsRows:
      type: string
      enum:
      - periods
      - lines
    SalesOptionsSeparator:
      type: string
      enum:
      - comma
      - semicolon
      - tab
      - pipe
    SalesOptionsStockAt:
      type: string
      enum:
      - opening
      - closing
    SalesRequest:
      properties:
        history:
          items:
            $ref: '#/components/schemas/HistoryRow'
          type: array
          maxItems: 250000
          minItems: 1
          title: History
          description: In any order.
        time_unit:
          anyOf:
          - $ref: '#/components/schemas/SalesRequestTimeUnit'
          - type: 'null'
          title: Time Unit
          description: The length of one row.
      additionalProperties: false
      type: object
      required:
      - history
      title: SalesRequest
      description: Rows whose `t` counts from the plan's `starts_at`. Those of a past season have their
        own.
      examples:
      - history:
        - price: 80
          series: coat
          sold: 21
          stock: 379
          t: 0
        - price: 80
          series: coat
          sold: 17
          stock: 362
          t: 1
        - price: 80
          series: coat
          sold: 18
          stock: 344
          t: 2
        - price: 20
          series: hat
          sold: 33
          stock: 267
          t: 0
        - price: 20
          series: hat
          sold: 29
          stock: 238
          t: 1
        - price: 20
          series: hat
          sold: 31
          stock: 207
          t: 2
        time_unit: week
    SalesRequestTimeUnit:
      type: string
      enum:
      - hour
      - day
      - week
      - month
    SalesRow:
      properties:
        t:
          type: number
          title: T
          description: When its period starts, counted from the review.
        price:
          type: number
          title: Price
        sold:
          type: number
          title: Sold
        stock:
          anyOf:
          - type: number
          - type: 'null'
          title: Stock
      type: object
      required:
      - t
      - price
      - sold
      - stock
      title: SalesRow
    SeasonResults:
      properties:
        since:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Since
          description: The first run's review.
        until:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Until
        currency:
          anyOf:
          - type: string
          - type: 'null'
          title: Currency
        is_over:
          type: boolean
          title: Is Over
        so_far:
          $ref: '#/components/schemas/Earned'
        first_forecast:
          $ref: '#/components/schemas/Earned'
          description: To the end of the season.
        latest_forecast:
          $ref: '#/components/schemas/Earned'
          description: The same, with the sales up to the latest run in it.
        advice:
          $ref: '#/components/schemas/Followed'
        holdout:
          anyOf:
          - $ref: '#/components/schemas/HoldoutResult'
          - type: 'null'
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - since
      - until
      - currency
      - is_over
      - so_far
      - first_forecast
      - latest_forecast
      - advice
      - holdout
      - warnings
      title: SeasonResults
      description: What a plan has earned.
    SeriesBacktest:
      properties:
        id:
          type: string
          title: Id
        parameters:
          $ref: '#/components/schemas/Parameters'
          description: The set that the strategies priced from, with all that was assumed. Its t = 0 is
            `start`.
        stock_source:
          type: string
          enum:
          - given
          - counted
          - expected
          title: Stock Source
          description: Where its `initial_stock` came from.
        elasticity:
          type: number
          title: Elasticity
          description: As fitted on the earlier rows, at their mean price.
        elasticity_interval:
          prefixItems:
          - type: number
          - type: number
          type: array
          maxItems: 2
          minItems: 2
          title: Elasticity Interval
          description: Its 90% interval.
        real:
          $ref: '#/components/schemas/RealPath'
        strategies:
          items:
            $ref: '#/components/schemas/StrategyPath'
          type: array
          title: Strategies
        forecasts:
          anyOf:
          - $ref: '#/components/schemas/Forecasts'
          - type: 'null'
          description: Null if every later row is a stock-out.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
          description: The fit's too.
      type: object
      required:
      - id
      - parameters
      - stock_source
      - elasticity
      - elasticity_interval
      - real
      - strategies
      - forecasts
      - warnings
      title: SeriesBacktest
    SeriesTerms:
      properties:
        horizon:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Horizon
          description: Its own periods left. At 0 or less it has ended.
        current_price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Current Price
          description: The price on the shelf now. By default what its last rows show.
      additionalProperties: false
      type: object
      title: SeriesTerms
      description: What holds for one series alone.
    ShelfPrice:
      properties:
        id:
          type: string
          title: Id
        at:
          type: string
          format: date-time
          title: At
        price:
          type: number
          title: Price
        recorded_at:
          type: string
          format: date-time
          title: Recorded At
        withdrawn_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Withdrawn At
          description: Null while it is in use.
      type: object
      required:
      - id
      - at
      - price
      - recorded_at
      - withdrawn_at
      title: ShelfPrice
      description: A shelf price, as it was sent.
    ShelfPriceRequest:
      properties:
        at:
          type: string
          maxLength: 40
          title: At
          description: 'When it went on the shelf: an ISO 8601 time, or a date for the start of that day.'
        price:
          type: number
          maximum: 1000000000000000.0
          minimum: 1.0e-15
          title: Price
          description: In the product's currency, as the ladder has it.
      additionalProperties: false
      type: object
      required:
      - at
      - price
      title: ShelfPriceRequest
      description: The price on the shelf from a time on. It outranks what the counts suggest.
      examples:
      - at: 2026-10-12T08:00
        price: 32
    ShelfPrices:
      properties:
        items:
          items:
            $ref: '#/components/schemas/ShelfPrice'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: ShelfPrices
    SimulateRequest:
      properties:
        parameter_set:
          anyOf:
          - type: string
            maxLength: 200
            minLength: 1
            pattern: ^[^/\x00-\x1f\x7f]+$
          - type: 'null'
          title: Parameter Set
          description: The name of a parameter set that the service knows. Send this or `parameters`.
        parameters:
          anyOf:
          - $ref: '#/components/schemas/Parameters'
          - type: 'null'
          description: A parameter set of the request's own. It is solved on first use, and cached.
        strategies:
          items:
            $ref: '#/components/schemas/Strategy'
          type: array
          maxItems: 8
          title: Strategies
          description: 'If left out or empty: optimal, then deterministic. Each is compared with the first.'
        paths:
          type: integer
          maximum: 1000000.0
          minimum: 1.0
          title: Paths
          description: 'Selling periods to simulate. paths × steps may be at most 100,000,000. With `members`,
            the

            default is 1,000 and that limit 250,000.'
          default: 10000
        steps:
          anyOf:
          - type: integer
            maximum: 5000.0
            minimum: 1.0
          - type: 'null'
          title: Steps
          description: 'Evenly spaced times at which stock is counted and the price is set. 100 by default.

            A set with `review_every` has a step for each review instead.'
        seed:
          type: integer
          maximum: 9007199254740991.0
          minimum: 0.0
          title: Seed
          description: The same seed gives the same result.
          default: 0
          format: int64
        world:
          anyOf:
          - $ref: '#/components/schemas/World'
          - type: 'null'
        stocks:
          anyOf:
          - additionalProperties:
              type: number
              maximum: 1000000000000000.0
              minimum: 0.0
            type: object
            maxProperties: 5000
          - type: 'null'
          title: Stocks
          description: 'For a set with `members`: the units of each at the start. By default `initial_stock`
            is split

            by their shares.'
      additionalProperties: false
      type: object
      title: SimulateRequest
      description: Strategies to compare, on the same random paths of demand.
      examples:
      - parameter_set: paper
        paths: 2000
        seed: 1
        world:
          volatility: 0.2
    Simulation:
      properties:
        seed:
          type: integer
          title: Seed
          format: int64
        paths:
          type: integer
          title: Paths
        steps:
          type: integer
          title: Steps
        strategies:
          items:
            $ref: '#/components/schemas/Outcome'
          type: array
          title: Strategies
        comparisons:
          items:
            $ref: '#/components/schemas/Comparison'
          type: array
          title: Comparisons
          description: One for each strategy after the first.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - seed
      - paths
      - steps
      - strategies
      - comparisons
      - warnings
      title: Simulation
      description: Simulated results. They are only as true as the parameters.
    StandardErrors:
      properties:
        elasticity:
          type: number
          title: Elasticity
        volatility:
          type: number
          title: Volatility
        sales_noise:
          type: number
          title: Sales Noise
        q1:
          type: number
          title: Q1
        q2:
          type: number
          title: Q2
        drift:
          anyOf:
          - type: number
          - type: 'null'
          title: Drift
        mean_reversion:
          anyOf:
          - type: number
          - type: 'null'
          title: Mean Reversion
          description: Null where it was not fitted.
      type: object
      required:
      - elasticity
      - volatility
      - sales_noise
      - q1
      - q2
      - drift
      - mean_reversion
      title: StandardErrors
      description: Each in its quantity's units. Read those of volatility, noise and reversion as log-normal.
    StateReport:
      properties:
        counted_at:
          type: string
          format: date-time
          title: Counted At
        stock:
          type: number
          title: Stock
        g:
          type: number
          title: G
          description: 'The demand level: a multiple of the set''s demand curve.'
        current_price:
          anyOf:
          - type: number
          - type: 'null'
          title: Current Price
          description: The price taken to be on the shelf.
        changes_made:
          type: integer
          title: Changes Made
          description: Since the start. The first price is not a change.
        held_for:
          anyOf:
          - type: integer
          - type: 'null'
          title: Held For
          description: Reviews since the price was set. Null without reviews, or if none has set it yet.
        revenue:
          type: number
          title: Revenue
          description: Taken between the season's counts, in currency.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
      type: object
      required:
      - counted_at
      - stock
      - g
      - current_price
      - changes_made
      - held_for
      - revenue
      - warnings
      title: StateReport
      description: What a product's counts show, as of the latest.
    Statistics:
      properties:
        mean:
          type: number
          title: Mean
        std:
          type: number
          title: Std
        standard_error:
          type: number
          title: Standard Error
          description: Of the mean.
        q05:
          type: number
          title: Q05
        q50:
          type: number
          title: Q50
        q95:
          type: number
          title: Q95
      type: object
      required:
      - mean
      - std
      - standard_error
      - q05
      - q50
      - q95
      title: Statistics
      description: A quantity's distribution over the paths, in its own units. q05 is the 5% quantile.
    StoredCount:
      properties:
        id:
          type: string
          title: Id
        at:
          type: string
          format: date-time
          title: At
        stock:
          type: number
          title: Stock
          description: With `stocks`, their total.
        stocks:
          anyOf:
          - additionalProperties:
              type: number
            type: object
          - type: 'null'
          title: Stocks
        price:
          anyOf:
          - type: number
          - type: 'null'
          title: Price
          description: Charged since the previous count.
        sold:
          title: Sold
          if: false
          else:
            anyOf:
            - if: false
              else:
                oneOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: -1000000000000000.0
                - additionalProperties:
                    type: number
                    maximum: 1000000000000000.0
                    minimum: -1000000000000000.0
                  type: object
                  maxProperties: 5000
            - type: 'null'
          x-nullable: true
        received:
          title: Received
          if: false
          else:
            anyOf:
            - if: false
              else:
                oneOf:
                - type: number
                  maximum: 1000000000000000.0
                  minimum: 0.0
                - additionalProperties:
                    type: number
                    maximum: 1000000000000000.0
                    minimum: 0.0
                  type: object
                  maxProperties: 5000
            - type: 'null'
          x-nullable: true
        promotion:
          type: boolean
          title: Promotion
          default: false
        confirmed:
          type: boolean
          title: Confirmed
          default: false
        recorded_at:
          type: string
          format: date-time
          title: Recorded At
        withdrawn_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Withdrawn At
          description: Null while the count is in use.
      type: object
      required:
      - id
      - at
      - stock
      - price
      - sold
      - received
      - recorded_at
      - withdrawn_at
      title: StoredCount
      description: A stock count, as it was sent.
    StoredCounts:
      properties:
        items:
          items:
            $ref: '#/components/schemas/StoredCount'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: StoredCounts
    StoredPlan:
      properties:
        rules:
          $ref: '#/components/schemas/RangeRules'
          description: As in a parameter set, once for all.
        review_every:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Review Every
          description: Periods between price reviews. 1 by default.
        kind:
          description: The demand curve to fit.
          default: exponential
          $ref: '#/components/schemas/StoredPlanKind'
        elasticity:
          anyOf:
          - $ref: '#/components/schemas/Elasticity'
          - type: 'null'
          description: What is believed before the data. By default a typical one.
        salvage_share:
          type: number
          maximum: 1.0
          minimum: -10.0
          title: Salvage Share
          description: What a leftover fetches, as a share of its list price. Negative is a cost.
          default: 0.0
        floor_at_cost:
          type: boolean
          title: Floor At Cost
          description: Never cut a price to below `cost`.
          default: false
        budget:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Budget
          description: 'The most to give away from now on: the expected units times list price less price.'
        target_sell_through:
          anyOf:
          - type: number
            maximum: 1.0
            exclusiveMinimum: 0.0
          - type: 'null'
          title: Target Sell Through
          description: 'The share of the whole range''s units to have sold by the end: 0.9 is 90%.'
        currency:
          anyOf:
          - type: string
            pattern: ^[A-Z]{3}$
          - type: 'null'
          title: Currency
          description: An ISO 4217 code, such as EUR. By default prices get the decimals that the rows
            show.
        ends_at:
          type: string
          maxLength: 40
          title: Ends At
          description: When selling stops. A date sells through that day.
        timezone:
          type: string
          maxLength: 64
          title: Timezone
          description: An IANA name, such as Europe/Oslo.
          default: UTC
        time_unit:
          anyOf:
          - $ref: '#/components/schemas/StoredPlanTimeUnit'
          - type: 'null'
          title: Time Unit
          description: The period to add rows up to. By default that of the first upload.
        starts_at:
          anyOf:
          - type: string
            maxLength: 40
          - type: 'null'
          title: Starts At
          description: When `t` is 0, for rows that have no dates.
        holdout:
          type: number
          maximum: 0.5
          minimum: 0.0
          title: Holdout
          description: The share of the styles to leave to the shop's usual way, so as to measure the
            gain.
          default: 0.0
        name:
          type: string
          title: Name
        revision:
          type: string
          title: Revision
          description: For `If-Match`. Uploads and runs do not change it.
        sales_until:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Sales Until
          description: When the last period that was uploaded ends.
        uploaded:
          items:
            type: string
            enum:
            - sales
            - past
            - products
          type: array
          title: Uploaded
        file_options:
          anyOf:
          - $ref: '#/components/schemas/SalesOptions'
          - type: 'null'
          description: How this season's next file will be read.
        latest_run:
          anyOf:
          - type: string
          - type: 'null'
          title: Latest Run
      type: object
      required:
      - rules
      - ends_at
      - name
      - revision
      - sales_until
      - uploaded
      - file_options
      - latest_run
      title: StoredPlan
      description: A stored plan.
    StoredPlanKind:
      type: string
      enum:
      - linear
      - exponential
      - isoelastic
    StoredPlanTimeUnit:
      type: string
      enum:
      - hour
      - day
      - week
      - month
    StoredPlans:
      properties:
        items:
          items:
            $ref: '#/components/schemas/StoredPlan'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: StoredPlans
    Strategy:
      properties:
        policy:
          default: optimal
          $ref: '#/components/schemas/StrategyPolicy'
        estimator:
          anyOf:
          - $ref: '#/components/schemas/StrategyEstimator'
          - type: 'null'
          title: Estimator
          description: By default, the one that serves this set. `exact` sees the true level.
        price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Price
          description: The price that the `fixed` policy charges.
      additionalProperties: false
      type: object
      title: Strategy
      description: 'A way to set prices: a policy, and the estimator that gives it g.'
    StrategyEarnings:
      properties:
        profit:
          type: number
          title: Profit
          description: Revenue less disposal, change costs and penalties, in currency.
        sell_through:
          type: number
          title: Sell Through
          description: The share of the initial stock that was sold.
        policy:
          type: string
          enum:
          - optimal
          - deterministic
          - asymptotic
          - rounded
          - fixed
          title: Policy
        estimator:
          anyOf:
          - type: string
            enum:
            - last_interval
            - filter
          - type: 'null'
          title: Estimator
          description: As asked for. Null is the one that serves each series' set.
        profit_range:
          prefixItems:
          - type: number
          - type: number
          type: array
          maxItems: 2
          minItems: 2
          title: Profit Range
          description: 'The least and most profit, with the true elasticity as fitted or at either end
            of its 90%

            interval. The strategy believes the fitted one throughout.'
      type: object
      required:
      - profit
      - sell_through
      - policy
      - estimator
      - profit_range
      title: StrategyEarnings
      description: What a strategy would have earned, if the fitted elasticity is right.
    StrategyEstimator:
      type: string
      enum:
      - last_interval
      - filter
      - exact
    StrategyPath:
      properties:
        profit:
          type: number
          title: Profit
          description: Revenue less disposal, change costs and penalties, in currency.
        sell_through:
          type: number
          title: Sell Through
          description: The share of the initial stock that was sold.
        policy:
          type: string
          enum:
          - optimal
          - deterministic
          - asymptotic
          - rounded
          - fixed
          title: Policy
        estimator:
          anyOf:
          - type: string
            enum:
            - last_interval
            - filter
          - type: 'null'
          title: Estimator
          description: As asked for. Null is the one that serves each series' set.
        profit_range:
          prefixItems:
          - type: number
          - type: number
          type: array
          maxItems: 2
          minItems: 2
          title: Profit Range
          description: 'The least and most profit, with the true elasticity as fitted or at either end
            of its 90%

            interval. The strategy believes the fitted one throughout.'
        prices:
          items:
            anyOf:
            - type: number
            - type: 'null'
          type: array
          title: Prices
          description: One for each time unit from `start`. Null once the stock is gone.
      type: object
      required:
      - profit
      - sell_through
      - policy
      - estimator
      - profit_range
      - prices
      title: StrategyPath
      description: A strategy's replay of one series.
    StrategyPolicy:
      type: string
      enum:
      - optimal
      - deterministic
      - asymptotic
      - rounded
      - fixed
    Table:
      properties:
        kind:
          type: string
          const: table
          title: Kind
          default: table
        prices:
          items:
            type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          type: array
          maxItems: 1000
          minItems: 2
          title: Prices
          description: Prices, in any order.
        rates:
          items:
            type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          type: array
          maxItems: 1000
          minItems: 2
          title: Rates
          description: Units sold per time unit at each price. They may not rise with the price.
      additionalProperties: false
      type: object
      required:
      - kind
      - prices
      - rates
      title: Table
      description: Sales per time unit at listed prices. No price outside them is recommended.
    Tally:
      properties:
        approved:
          type: integer
          title: Approved
          default: 0
        held:
          type: integer
          title: Held
          default: 0
        overridden:
          type: integer
          title: Overridden
          default: 0
        open:
          type: integer
          title: Open
          description: Changes that nobody has decided on.
          default: 0
      type: object
      title: Tally
      description: How many items have each.
    Target:
      properties:
        share:
          type: number
          maximum: 1.0
          exclusiveMinimum: 0.0
          title: Share
          description: 'Of `initial_stock`: 0.9 is 90%.'
        penalty:
          type: number
          maximum: 1000000000000000.0
          minimum: 0.0
          title: Penalty
          description: Currency that each unit short of that share costs.
      additionalProperties: false
      type: object
      required:
      - share
      - penalty
      title: Target
      description: A share of the initial stock to sell by the horizon.
    TargetOutlook:
      properties:
        probability:
          anyOf:
          - type: number
          - type: 'null'
          title: Probability
          description: The chance of reaching it. Null where the policy takes uncertain demand to be certain.
        expected_penalty:
          type: number
          title: Expected Penalty
          description: In currency. It is already taken off `value`.
        cost:
          type: number
          title: Cost
          description: Expected profit, before any penalty, that is given up from now on for the target's
            sake.
      type: object
      required:
      - probability
      - expected_penalty
      - cost
      title: TargetOutlook
      description: What becomes of `target_sell_through`.
    Terms:
      properties:
        parameter_set:
          anyOf:
          - type: string
          - type: 'null'
          title: Parameter Set
          description: Null if the product has a set of its own.
        policy:
          type: string
          enum:
          - optimal
          - deterministic
          - asymptotic
          - rounded
          title: Policy
        starts_at:
          type: string
          format: date-time
          title: Starts At
          description: When t is 0.
        ends_at:
          anyOf:
          - type: string
            format: date-time
          - type: 'null'
          title: Ends At
          description: When selling stops. Null if the set's `horizon` says.
        time_unit:
          type: string
          enum:
          - hour
          - day
          - week
          title: Time Unit
        timezone:
          type: string
          title: Timezone
        currency:
          type: string
          title: Currency
        initial_stock:
          anyOf:
          - type: number
          - type: 'null'
          title: Initial Stock
          description: Its own, if it was given one.
      type: object
      required:
      - parameter_set
      - policy
      - starts_at
      - ends_at
      - time_unit
      - timezone
      - currency
      title: Terms
      description: How a product is sold.
    TotalsAccuracy:
      properties:
        mean_absolute_error:
          type: number
          title: Mean Absolute Error
          description: 'In log sales: 0.1 is about 10%.'
        coverage:
          type: number
          title: Coverage
          description: The share of rows within the 90% interval.
        periods:
          type: integer
          title: Periods
        totals:
          type: integer
          title: Totals
          description: 'Totals scored: one from each later row that has those periods ahead, and no stock-out.'
      type: object
      required:
      - mean_absolute_error
      - coverage
      - periods
      - totals
      title: TotalsAccuracy
      description: How well the filter forecast total sales over several periods, given their real prices.
    Trial:
      properties:
        held_out:
          type: integer
          title: Held Out
        advised:
          type: integer
          title: Advised
        detectable_gain:
          anyOf:
          - type: number
          - type: 'null'
          title: Detectable Gain
          description: 'The least true gain that the season is likely to show, as a share of the stock
            at list price.

            Null if there are too few styles to show any.'
      type: object
      required:
      - held_out
      - advised
      - detectable_gain
      title: Trial
      description: The styles that the holdout compares.
    Upload:
      properties:
        id:
          anyOf:
          - type: string
          - type: 'null'
          title: Id
          description: Null if it brought nothing new, and so was not stored.
        kind:
          type: string
          enum:
          - sales
          - past
          - products
          title: Kind
        at:
          type: string
          format: date-time
          title: At
        key:
          anyOf:
          - type: string
          - type: 'null'
          title: Key
          description: The start of the SHA-256 digest of the API key that sent it.
        rows_added:
          type: integer
          title: Rows Added
        rows_restated:
          type: integer
          title: Rows Restated
          description: Those that replace other figures.
        not_arrived:
          items:
            $ref: '#/components/schemas/NotArrived'
          type: array
          title: Not Arrived
          description: The last review's approved prices that the rows do not show.
        warnings:
          items:
            $ref: '#/components/schemas/Notice'
          type: array
          title: Warnings
        file:
          anyOf:
          - $ref: '#/components/schemas/FileReport'
          - type: 'null'
      type: object
      required:
      - id
      - kind
      - at
      - key
      - rows_added
      - rows_restated
      - warnings
      title: Upload
      description: What an upload brought. A row is one period of one size or store.
    Uploads:
      properties:
        items:
          items:
            $ref: '#/components/schemas/Upload'
          type: array
          title: Items
        next:
          anyOf:
          - type: string
          - type: 'null'
          title: Next
          description: The `cursor` to send for the next page. Null at the end.
      type: object
      required:
      - items
      - next
      title: Uploads
    Verdict:
      properties:
        series:
          type: string
          maxLength: 1100
          pattern: ^[^\x00]*$
          title: Series
          description: The item's.
        action:
          type: string
          enum:
          - approve
          - hold
          - override
          title: Action
          description: '`hold` keeps today''s price.'
        price:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Price
          description: For `override`.
        note:
          anyOf:
          - type: string
            maxLength: 1000
          - type: 'null'
          title: Note
          description: For the log.
      additionalProperties: false
      type: object
      required:
      - series
      - action
      title: Verdict
    World:
      properties:
        demand:
          anyOf:
          - $ref: '#/components/schemas/Demand'
          - type: 'null'
          title: Demand
          description: Units sold per time unit at each price, at a demand level of 1.
        initial_stock:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 1.0e-15
          - type: 'null'
          title: Initial Stock
          description: Units on hand at t = 0. A simulation needs it; prices are served for any stock.
        volatility:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: 0.0
          - type: 'null'
          title: Volatility
          description: σ of the demand level, per square root of a time unit. σ·√horizon may be at most
            3.
        disposal_cost:
          anyOf:
          - type: number
            maximum: 1000000000000000.0
            minimum: -1000000000000000.0
          - type: 'null'
          title: Disposal Cost
          description: Currency paid for each unit unsold at the horizon. Negative is a salvage value.
        seasonality:
          anyOf:
          - items:
              type: number
              maximum: 1000000.0
              minimum: 0.0
            type: array
            maxItems: 400
            minItems: 1
          - type: 'null'
          title: Seasonality
          description: Multipliers on demand for equal slices of the horizon. 0 is a closed day.
        sales_noise:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: 0.0
          - type: 'null'
          title: Sales Noise
          description: 'Log standard deviation of the passing noise in one time unit''s sales: 0.2 is
            about 20%.'
        initial_uncertainty:
          anyOf:
          - type: number
            maximum: 2.0
            minimum: 0.0
          - type: 'null'
          title: Initial Uncertainty
          description: 'Log standard deviation of the demand level at t = 0: how wrong the forecast may
            be.'
        whole_units:
          anyOf:
          - type: boolean
          - type: 'null'
          title: Whole Units
          description: Sales are Poisson counts about their expected value. Needs `review_every`.
        dynamics:
          anyOf:
          - $ref: '#/components/schemas/Dynamics'
          - type: 'null'
          description: A trend in the demand level, its pull back, or an uncertain disposal cost or sensitivity.
      additionalProperties: false
      type: object
      title: World
      description: Fields of the parameter set that differ in truth from what the strategies believe.
  securitySchemes:
    key:
      type: http
      scheme: bearer
      description: An API key. A write key may also read. A service with no key set needs none.
